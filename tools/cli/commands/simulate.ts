import { type Command, InvalidArgumentError } from 'commander';
import { Exports, openExports } from '../../analyze/export/exports.ts';
import { Movie } from '../../analyze/export/movie.ts';
import { frameToPng } from '../../analyze/export/png.ts';
import { MonitorCollector } from '../../analyze/monitor/index.ts';
import type { DecodedFrame } from '../../analyze/receiver/index.ts';
import { uf2ToFlash } from '../../build/uf2/uf2.ts';
import { Exit, InputError } from '../../common/errors.ts';
import { OutputFile } from '../../common/files.ts';
import { ProgressBar, printable, printJson } from '../../common/terminal.ts';
import { checkLine } from '../../device/link.ts';
import { displayToPng, type Sighting } from '../../simulate/display.ts';
import { chosenMonitor, MONITOR_NAMES } from '../../simulate/edid-file.ts';
import { type SimulationOptions, simulate } from '../../simulate/simulate.ts';
import { type Exchange, typeLines } from '../../simulate/typing.ts';
import { VcdWriter } from '../../simulate/vcd.ts';
import { describeSimulation, expectationsOf } from '../../simulate/verdict.ts';
import { VirtualBoard } from '../../virtual-board/index.ts';
import { chosenImage } from '../chosen-image.ts';
import { addSettingsOptions, settingsFrom } from '../settings-options.ts';

const MAX_FRAMES = 10_000;
const OUTPUTS = ['uf2', 'words', 'png', 'vcd', 'report', 'movie'] as const;

type Options = Partial<Record<(typeof OUTPUTS)[number], string>> & {
  frames?: number;
  frame?: number;
  send?: string[];
  y4m?: string;
  monitor?: string;
  squarePixels?: boolean;
  json?: boolean;
};

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

function framesToRecord({ frame, frames, png }: Options): number {
  if (frame === undefined) return frames ?? 1;
  if (png === undefined) throw new InputError('--frame needs --png');
  if (frames === undefined || frame < frames) return frames ?? frame + 1;
  throw new InputError(`frames count from 0, so --frame ${frame} needs --frames ${frame + 1} or more`);
}

async function run(file: string | undefined, options: Options): Promise<void> {
  const frames = framesToRecord(options);
  const { send: lines = [] } = options;
  for (const line of lines) checkLine(line);
  const { uf2, settings: built } = await chosenImage(file, settingsFrom(options));
  if (lines.length > 0 && !built)
    throw new InputError(`${file} is not a linecast image, so it has no console for --send`);
  if (built?.role?.toLowerCase() === 'capture')
    throw new InputError('role capture sends no signal, so there is nothing to simulate');
  let settings = built;
  const isWidescreen = (): boolean | undefined => settings && settings.aspect === '16:9';
  const movie = options.movie === undefined ? undefined : new Movie(options.movie, frames, isWidescreen);
  const expected = settings && expectationsOf(settings);
  const isHdmi = expected?.board === 'hdmi';
  if (options.monitor !== undefined && !isHdmi) throw new InputError('--monitor needs an image for --board hdmi');
  const plugged = options.monitor === undefined ? undefined : chosenMonitor(options.monitor);
  const [uf2File, words, png, vcdFile, page, movieFile] = OUTPUTS.map((name) =>
    options[name] === undefined ? undefined : new OutputFile(options[name], `--${name}`),
  );
  const exports = new Exports(openExports({ y4m: options.y4m }), { capture: { title: '' } });

  const board = new VirtualBoard({ flash: uf2ToFlash(uf2) });
  const vcd = vcdFile && new VcdWriter((text) => vcdFile.write(text), frames, board.header);
  const recordEdges = (): void => board.onEdge(vcd && ((seconds, levels) => vcd.edge(seconds, levels)));
  let exchanges: Exchange[] = [];
  function prepare(): SimulationOptions {
    ({ exchanges, settings } = typeLines(board, lines));
    // The frame that has begun is left out of every recording.
    board.runUntil(() => !board.header.isTriggered(board.levels), 1);
    recordEdges();
    return expectationsOf(settings);
  }
  if (lines.length === 0) recordEdges();
  const monitor = page && new MonitorCollector();
  const bar = new ProgressBar('Simulating');
  let shown: DecodedFrame | undefined;
  let sighting: Sighting | undefined;
  bar.update(0);
  const result = simulate(board, {
    ...expected,
    monitor: plugged,
    prepare: lines.length > 0 ? prepare : undefined,
    onDisplay(seen) {
      sighting = seen;
    },
    frames,
    onWords: (batch) => words?.write(batch),
    onProgress: (fraction) => bar.update(fraction),
    onFrame(frame, findings) {
      if (frame.index === (options.frame ?? 0)) shown = frame;
      movie?.add(frame);
      exports.addFrame(frame, findings);
      monitor?.add(frame, findings);
    },
  });
  bar.finish();

  uf2File?.write(uf2);
  vcd?.flush();
  const { squarePixels } = options;
  // The monitor on the hdmi board is watched for one frame, so a chosen frame is taken from the bus.
  const isOnDisplay = isHdmi && options.frame === undefined;
  if (isOnDisplay && sighting) png?.write(await displayToPng(sighting, squarePixels));
  if (!isOnDisplay && shown) png?.write(await frameToPng(shown, { squarePixels, widescreen: isWidescreen() }));
  const hasMovie = movie !== undefined && !movie.isEmpty;
  if (hasMovie) movieFile?.write(await movie.encode());
  if (monitor) page.write(monitor.render(result.report, { title: file ?? 'linecast simulate', source: 'emulated' }));
  const outputs = [
    uf2File,
    words,
    (isOnDisplay ? sighting : shown) && png,
    vcdFile,
    page,
    hasMovie ? movieFile : undefined,
  ].filter((output) => output !== undefined);
  for (const output of outputs) output.commit();
  const written = [...outputs.map(({ path }) => path), ...(await exports.finish(result.report)).written];

  const { report, ...figures } = result;
  if (options.json) printJson({ ...report, ...figures, sent: exchanges, verdict: result.pass ? 'pass' : 'fail' });
  else console.log(describeSimulation(result));
  for (const { line, reply } of options.json ? [] : exchanges) {
    console.log([`  > ${line}`, ...reply.map((text) => `    ${text}`)].map((text) => printable(text)).join('\n'));
  }
  if (written.length > 0) console.error(`Wrote ${written.join(', ')}`);
  process.exitCode = result.pass ? Exit.pass : Exit.fail;
}

export function register(program: Command): void {
  const command = program
    .command('simulate')
    .description('run an image on the virtual board, record its pins and check them')
    .argument('[file.uf2]', 'the image (default: build one from the settings)')
    .option('--frames <count>', 'how many frames to record (default: 1)', wholeNumber(1, MAX_FRAMES))
    .option(
      '--send <line>',
      'type a console line before recording; repeat it for more',
      (line, lines: string[] = []) => [...lines, line],
    )
    .option('--words <file.u16>', 'write the words')
    .option('--png <file>', 'write what a monitor would show of one frame')
    .option('--frame <n>', 'the frame for --png, from 0 (default: 0)', wholeNumber(0, MAX_FRAMES - 1))
    .option('--y4m <file>', 'write the frames as 10-bit 4:2:2 Y4M')
    .option('--movie <file>', 'write the frames as a .webp or .gif that a browser plays')
    .option('--square-pixels', 'resample the PNG of an SD format, so that every viewer shows its true shape')
    .option('--monitor <name|file>', `on the hdmi board: ${MONITOR_NAMES.join(', ')}, or an EDID file`)
    .option('--vcd <file>', 'write every edge of the pins')
    .option('--report <file.html>', 'write the waveform monitor page')
    .option('--uf2 <file.uf2>', 'write the image that was run')
    .option('--json', 'print JSON');
  addSettingsOptions(command).action(run);
}
