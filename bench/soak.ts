// `npm run soak [-- FRAMES]`: a long run on the virtual board under console traffic, pattern changes and app loads, with
// every word checked. The frame count and the time code start just before they wrap, as the firmware's own counts always do.
import { busyScene } from '../tests/build/picture/pictures.ts';
import { Receiver, type Report, summarise } from '../tools/analyze/receiver/index.ts';
import { compileApp } from '../tools/build/app.ts';
import { buildImage } from '../tools/build/image.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { packagePath } from '../tools/common/paths.ts';
import { ProgressBar } from '../tools/common/terminal.ts';
import { ConsoleLink, fieldsOf } from '../tools/device/link.ts';
import { upload } from '../tools/device/upload.ts';
import { VirtualUart } from '../tools/device/virtual.ts';
import { BusProbe } from '../tools/simulate/probe.ts';
import { wireProblems } from '../tools/simulate/simulate.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';
import { inScratchFolder, runScript } from './support.ts';

const FRAMES = Math.max(500, Number(process.argv[2]) || 0);
const FIRST_COUNT = 2 ** 32 - 100;
const SETTINGS = {
  format: '625p100',
  timecode: '23:59:58:50',
  audio: 'tone',
  caption: 'Soak',
  'first-count': String(FIRST_COUNT),
};
const PATTERNS = ['testcard', 'rp219', 'multiburst', 'motion', 'checkfield', 'image'];
const APPS = ['rolling-bar.ts', 'frame-counter.ts'];
/** Once each app has run, the stacks have reached their depth. Two more rounds at least must not go deeper. */
const SETTLING_ROUNDS = APPS.length;
const ROUNDS = SETTLING_ROUNDS + 2;
/** Interrupts nest on the stack in an order that varies, so its mark may move by this much without any leak. */
const STACK_SLACK_BYTES = 512;

type Status = Map<string, string>;

function freshBoard(): Promise<VirtualBoard> {
  return inScratchFolder(async (scratch) => {
    await busyScene(960, 540).image().toFile(scratch('picture.png'));
    const { uf2 } = await buildImage({ ...SETTINGS, image: scratch('picture.png') });
    return new VirtualBoard({ flash: uf2ToFlash(uf2) });
  });
}

async function round(link: ConsoleLink, app: Uint8Array, number: number): Promise<Status> {
  await upload(link, app);
  await link.command('load app');
  await link.command('get');
  for (const pattern of PATTERNS) {
    await link.command(`set pattern ${pattern}`);
    await link.command(`set caption Круг ${number}: ${pattern}`);
    if ((await link.send('set white 123')).error === undefined) throw new Error('a bad value was taken');
  }
  await link.command('selftest');
  await link.command('save');
  return fieldsOf(await link.command('status'));
}

function problemsOf(report: Report, first: Status, last: Status, frames: number): string[] {
  const growth = (name: string): number =>
    Number.parseInt(last.get(name) as string, 10) - Number.parseInt(first.get(name) as string, 10);
  const counted = Number(last.get('frames')) - FIRST_COUNT;
  const checks: [boolean, string][] = [
    [report.pass, 'the words have errors'],
    [last.get('stalls') === '0' && last.get('late lines') === '0', 'the board counted stalls or late lines'],
    [growth('memory') === 0, 'the heap grew'],
    [Math.max(growth('stack core 0'), growth('stack core 1')) <= STACK_SLACK_BYTES, 'a stack grew'],
    [Math.abs(counted - frames) < 10, `the board counted ${counted} frames, and the pins had ${frames}`],
    [report.timeCode?.last.startsWith('00:') === true, 'the time code did not pass midnight'],
  ];
  return checks.filter(([holds]) => !holds).map(([, problem]) => problem);
}

await runScript(async () => {
  const apps: Uint8Array[] = [];
  for (const name of APPS) apps.push(await compileApp(packagePath('examples', name)));
  const board = await freshBoard();
  const receiver = new Receiver({ format: SETTINGS.format });
  const bar = new ProgressBar('Soaking');
  const probe = new BusProbe(board, (words) => {
    receiver.push(words);
    bar.update(probe.frames / FRAMES);
  });
  board.runUntil(() => probe.clocks > 0, 1);
  board.resetWire();

  const link = new ConsoleLink(new VirtualUart(board));
  const problems: string[] = [];
  link.onNotice = (text) => text.startsWith('app: ') || problems.push(text);
  const statuses: Status[] = [];
  while (probe.frames < FRAMES || statuses.length < ROUNDS) {
    statuses.push(await round(link, apps[statuses.length % apps.length], statuses.length + 1));
  }
  bar.finish();

  const report = receiver.finish();
  const [first, last] = [statuses[SETTLING_ROUNDS - 1], statuses[statuses.length - 1]];
  problems.push(...wireProblems(board.wire), ...problemsOf(report, first, last, probe.frames));
  console.log(summarise(report));
  for (const name of ['frames', 'stalls', 'late lines', 'memory', 'stack core 0', 'stack core 1']) {
    console.log(
      `${name}: ${first.get(name)} after round ${SETTLING_ROUNDS}, ${last.get(name)} after round ${statuses.length}`,
    );
  }
  console.log(
    problems.length === 0 ? 'The soak passed (emulated)' : `The soak FAILED (emulated): ${problems.join('; ')}`,
  );
  return problems.length === 0;
});
