import { type Command, InvalidArgumentError } from 'commander';
import { frameToPng } from '../../analyze/export/png.ts';
import { MonitorCollector } from '../../analyze/monitor/index.ts';
import type { DecodedFrame } from '../../analyze/receiver/index.ts';
import { uf2ToFlash } from '../../build/uf2/uf2.ts';
import { Exit, InputError } from '../../common/errors.ts';
import { OutputFile } from '../../common/files.ts';
import { ProgressBar, printJson } from '../../common/terminal.ts';
import { displayToPng, type Sighting } from '../../simulate/display.ts';
import { chosenMonitor, MONITOR_NAMES } from '../../simulate/edid-file.ts';
import { simulate } from '../../simulate/simulate.ts';
import { VcdWriter } from '../../simulate/vcd.ts';
import { describeSimulation, expectationsOf } from '../../simulate/verdict.ts';
import { VirtualBoard } from '../../virtual-board/index.ts';
import { chosenImage } from '../chosen-image.ts';
import { addSettingsOptions, settingsFrom } from '../settings-options.ts';

const MAX_FRAMES = 10_000;
const OUTPUTS = ['uf2', 'words', 'png', 'vcd', 'report'] as const;

type Options = Partial<Record<(typeof OUTPUTS)[number], string>> & {
  frames: number;
  monitor?: string;
  squarePixels?: boolean;
  json?: boolean;
};

function parseFrames(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_FRAMES) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MAX_FRAMES}.`);
}

async function run(file: string | undefined, options: Options): Promise<void> {
  const { uf2, settings } = await chosenImage(file, settingsFrom(options));
  const expected = settings && expectationsOf(settings);
  const isHdmi = expected?.board === 'hdmi';
  if (options.monitor !== undefined && !isHdmi) throw new InputError('--monitor needs an image for --board hdmi');
  const plugged = options.monitor === undefined ? undefined : chosenMonitor(options.monitor);
  const [uf2File, words, png, vcdFile, page] = OUTPUTS.map((name) =>
    options[name] === undefined ? undefined : new OutputFile(options[name], `--${name}`),
  );

  const board = new VirtualBoard({ flash: uf2ToFlash(uf2) });
  const vcd = vcdFile && new VcdWriter((text) => vcdFile.write(text), options.frames, board.header);
  if (vcd) board.onEdge((seconds, levels) => vcd.edge(seconds, levels));
  const monitor = page && new MonitorCollector();
  const bar = new ProgressBar('Simulating');
  let firstFrame: DecodedFrame | undefined;
  let sighting: Sighting | undefined;
  bar.update(0);
  const result = simulate(board, {
    ...expected,
    monitor: plugged,
    onDisplay(seen) {
      sighting = seen;
    },
    frames: options.frames,
    onWords: (batch) => words?.write(batch),
    onProgress: (fraction) => bar.update(fraction),
    onFrame(frame, findings) {
      firstFrame ??= frame;
      monitor?.add(frame, findings);
    },
  });
  bar.finish();

  uf2File?.write(uf2);
  vcd?.flush();
  if (sighting) png?.write(await displayToPng(sighting, options.squarePixels));
  else if (firstFrame && !isHdmi)
    png?.write(
      await frameToPng(firstFrame, {
        squarePixels: options.squarePixels,
        widescreen: settings && settings.aspect === '16:9',
      }),
    );
  if (monitor) page.write(monitor.render(result.report, { title: file ?? 'linecast simulate', source: 'emulated' }));
  const written = [uf2File, words, (isHdmi ? sighting : firstFrame) && png, vcdFile, page].filter(
    (output) => output !== undefined,
  );
  for (const output of written) output.commit();

  const { report, ...figures } = result;
  if (options.json) printJson({ ...report, ...figures, verdict: result.pass ? 'pass' : 'fail' });
  else console.log(describeSimulation(result));
  if (written.length > 0) console.error(`Wrote ${written.map(({ path }) => path).join(', ')}`);
  process.exitCode = result.pass ? Exit.pass : Exit.fail;
}

export function register(program: Command): void {
  const command = program
    .command('simulate')
    .description('run an image on the virtual board, record its pins and check them')
    .argument('[file.uf2]', 'the image (default: build one from the settings)')
    .option('--frames <count>', 'how many frames to record', parseFrames, 1)
    .option('--words <file.u16>', 'write the words')
    .option('--png <file>', 'write what a monitor would show of the first frame')
    .option('--square-pixels', 'resample the PNG of an SD format, so that every viewer shows its true shape')
    .option('--monitor <name|file>', `on the hdmi board: ${MONITOR_NAMES.join(', ')}, or an EDID file`)
    .option('--vcd <file>', 'write every edge of the pins')
    .option('--report <file.html>', 'write the waveform monitor page')
    .option('--uf2 <file.uf2>', 'write the image that was run')
    .option('--json', 'print JSON');
  addSettingsOptions(command).action(run);
}
