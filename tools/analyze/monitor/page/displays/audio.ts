import { html } from '../../../../report/html.ts';
import { COLOURS } from '../../../../report/theme.ts';
import type { Display } from '../display.ts';
import { Choice, element } from '../dom.ts';
import { interpolate } from '../filters.ts';
import type { Monitor } from '../monitor.ts';
import { fixed, signed } from '../numbers.ts';
import { Pen, Plot, TEXT_LINE_PX } from '../pen.ts';
import { Phosphor } from '../phosphor.ts';
import type { Channel } from '../recording.ts';
import { Screen } from '../screen.ts';

const FLOOR_DBFS = -60;
/** EBU R 68: the alignment level, and the highest permitted level. */
const ALIGNMENT_DBFS = -18;
const PERMITTED_DBFS = -9;
const POINTS_PER_SAMPLE = 8;

/** One bar a channel, from left to right: solid up to the RMS level, with a mark at the peak. */
function drawLevels(context: CanvasRenderingContext2D, screen: Screen, channels: Channel[]): void {
  const rowPx = Math.min(30, (screen.height - 46) / channels.length);
  const box = { left: 28, top: 22, width: screen.width - 126, height: rowPx * channels.length };
  const pen = new Pen(context, new Plot(box, [FLOOR_DBFS, 0], [channels.length, 0]));
  const step = box.width > 300 ? 6 : 12;
  for (let dbfs = FLOOR_DBFS; dbfs <= 0; dbfs += 6) {
    pen.upright(dbfs, COLOURS.grid);
    if (dbfs % step === 0) pen.text(String(dbfs), pen.plot.toScreen([dbfs, 0]), { offset: [0, -11] });
  }
  const columns = [screen.width - 50, screen.width - 6];
  for (const [at, heading] of ['Peak', 'RMS'].entries()) pen.text(heading, [columns[at], 11], { align: 'right' });
  for (const [row, { channel, peakDbfs, rmsDbfs }] of channels.entries()) {
    const [, middle] = pen.plot.toScreen([0, row + 0.5]);
    pen.text(String(channel), [box.left - 8, middle], { align: 'right', colour: COLOURS.text });
    for (const [at, dbfs] of [peakDbfs, rmsDbfs].entries()) {
      pen.text(dbfs === null ? '-∞' : fixed(dbfs, 1), [columns[at], middle], { align: 'right', colour: COLOURS.text });
    }
    const bar = (from: number, to: number, colour: string): void => {
      if (to > FLOOR_DBFS) pen.fill([Math.max(FLOOR_DBFS, from), row + 0.2], [Math.min(0, to), row + 0.8], colour);
    };
    bar(FLOOR_DBFS, 0, `${COLOURS.grid}80`);
    if (peakDbfs === null || rmsDbfs === null) continue;
    bar(FLOOR_DBFS, rmsDbfs, COLOURS.pass);
    bar(peakDbfs - 0.6, peakDbfs, peakDbfs > PERMITTED_DBFS ? COLOURS.fail : COLOURS.text);
  }
  pen.upright(ALIGNMENT_DBFS, COLOURS.scale, [2, 2]);
  const { standard, bits, sampleRateHz } = channels[0];
  pen.corner('bottom', 'left', [`dBFS; ${standard}, ${bits} bits, ${sampleRateHz / 1000} kHz`]);
}

/** NaN when either is silent. */
function correlation(left: Float32Array, right: Float32Array): number {
  const dot = (a: Float32Array, b: Float32Array): number => a.reduce((sum, value, at) => sum + value * b[at], 0);
  return dot(left, right) / Math.sqrt(dot(left, left) * dot(right, right));
}

/** A square on its corner, whose sides are the same level in either channel. */
function lissajousGraticule(pen: Pen, pair: Channel[]): void {
  const [corner, side] = [Math.SQRT2, Math.SQRT1_2];
  pen.level(0, COLOURS.grid);
  pen.upright(0, COLOURS.grid);
  for (const [at, way] of [-1, 1].entries()) {
    pen.segment([0, corner], [way * corner, 0]);
    pen.segment([0, -corner], [way * corner, 0]);
    pen.segment([way * side, side], [-way * side, -side], COLOURS.grid);
    if (pair[at]) pen.label(`Ch ${pair[at].channel}`, [way * side, side], { offset: [20 * way, -9] });
  }
}

function drawLissajous(screen: Screen, pair: Channel[]): void {
  const length = Math.min(...pair.map(({ signal }) => signal.length));
  const [left, right] = [0, 1].map((side) => pair[side]?.signal.subarray(0, length) ?? new Float32Array(length));
  const peak = [...left, ...right].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  // The edge of the square is the next 6 dB step, so that a quiet signal fills the screen too.
  const edgeDbfs = peak > 0 ? 6 * Math.ceil((20 * Math.log10(peak) - 0.1) / 6) : 0;
  const edge = 10 ** (edgeDbfs / 20);
  const size = Math.min(screen.width - 12, screen.height - 4 * TEXT_LINE_PX);
  const box = { left: (screen.width - size) / 2, top: (screen.height - size) / 2, width: size, height: size };
  const plot = new Plot(box, [-1.5, 1.5], [-1.5, 1.5]);
  const inputs = pair.map(({ channel }) => channel);

  screen.paintFor(inputs, 'graticule', (context) => {
    const pen = new Pen(context, plot);
    lissajousGraticule(pen, pair);
    const agreement = correlation(left, right);
    const reading = `Correlation ${Number.isNaN(agreement) ? 'none' : signed(agreement, 2)}`;
    pen.corner('top', 'right', [`Sides at ${fixed(edgeDbfs, 0)} dBFS`]);
    pen.corner('bottom', 'right', [reading], agreement < -0.005 ? COLOURS.warn : COLOURS.text);
  });
  screen.paintFor(inputs, 'trace', (context) => {
    const [ls, rs] = [left, right].map((signal) => interpolate(signal, POINTS_PER_SAMPLE));
    const scale = Math.SQRT1_2 / edge;
    const xs = ls.map((value, at) => scale * (rs[at] - value));
    const ys = ls.map((value, at) => scale * (rs[at] + value));
    const phosphor = new Phosphor(plot, xs.length);
    phosphor.sweep(xs, ys, 1);
    phosphor.show(context, COLOURS.trace);
  });
}

export function audioMeters(monitor: Monitor): Display {
  const { channels } = monitor.recording;
  if (channels.length === 0) {
    return { name: 'Audio', parts: [element(html`<p>No embedded audio.</p>`)], controls: [], draw() {} };
  }
  const pairOf = ({ channel }: Channel): number => Math.ceil(channel / 2);
  const pairs = [...new Set(channels.map(pairOf))].map((number) => {
    const pair = channels.filter((channel) => pairOf(channel) === number);
    return [`Channel${pair.length > 1 ? 's' : ''} ${pair.map(({ channel }) => channel).join(', ')}`, pair] as const;
  });
  const mode = new Choice('Lissajous pair', pairs, () => monitor.changed());
  const levels = new Screen('Audio levels');
  const lissajous = new Screen('Lissajous figure');
  levels.element.classList.add('levels');
  lissajous.element.classList.add('lissajous');

  function draw(): void {
    levels.paint('trace', (context) => drawLevels(context, levels, channels));
    drawLissajous(lissajous, mode.value);
  }

  return { name: 'Audio', parts: [levels.element, lissajous.element], controls: [mode.element], mode, draw };
}
