import { COLOURS } from '../../../../report/theme.ts';
import { WHITE_MV } from '../../../receiver/picture/colour.ts';
import { type Measure, primaries } from '../colour.ts';
import type { Display } from '../display.ts';
import { Choice, Toggle } from '../dom.ts';
import type { Monitor } from '../monitor.ts';
import { LIMIT_COLOUR, type Pen } from '../pen.ts';
import { SweepDisplay, type SweepView, type Trace } from './sweep.ts';

const MODES = { 'YPbPr parade': 'parade', 'RGB parade': 'rgb', Luma: 'luma', Overlay: 'overlay' } as const;
type Mode = (typeof MODES)[keyof typeof MODES];

const [RED, GREEN, BLUE] = ['#ff7a70', COLOURS.trace, '#74a2ff'];
/** The colour differences are raised to share the scale of luma. */
const RAISED_MV = WHITE_MV / 2;

const LUMA: Trace = { label: 'Y', colour: GREEN, mv: (y) => y, sampleStep: 1 };
const coloured = (label: string, colour: string, mv: Measure): Trace => ({ label, colour, mv, sampleStep: 2 });
const pb = (colour: string): Trace => coloured(`Pb+${RAISED_MV}`, colour, (_y, mv) => mv + RAISED_MV);
const pr = (colour: string): Trace => coloured(`Pr+${RAISED_MV}`, colour, (_y, _pb, mv) => mv + RAISED_MV);

function lineView({ frame, data }: Monitor, mode: Mode): SweepView {
  const { red, green, blue } = primaries(frame.signal.format.matrix);
  const lanes: Record<Mode, Trace[][]> = {
    parade: [[LUMA], [pb(GREEN)], [pr(GREEN)]],
    rgb: [[coloured('R', RED, red)], [coloured('G', GREEN, green)], [coloured('B', BLUE, blue)]],
    luma: [[LUMA]],
    overlay: [[LUMA, pb(BLUE), pr(RED)]],
  };
  const limits = { parade: [], overlay: [], rgb: data.gamutLimits.rgbMv, luma: data.gamutLimits.lumaMv }[mode];
  return {
    lanes: lanes[mode],
    extent: frame.active,
    levelsMv: [-120, 820],
    fullScaleMv: WHITE_MV,
    axis: { unit: 'µs', zero: 0, perSample: frame.sampleNs / 1000 },
    graticule(pen: Pen): void {
      pen.level(WHITE_MV);
      for (const mv of [RAISED_MV, 0.75 * WHITE_MV]) pen.level(mv, COLOURS.graticule, [1, 3]);
      for (const mv of limits) pen.level(mv, LIMIT_COLOUR, [3, 3]);
    },
  };
}

export function waveform(monitor: Monitor): Display {
  const mode = new Choice<Mode>('Components', Object.entries(MODES), () => monitor.changed());
  const blanking = new Toggle('Blanking', 'Show whole lines, with timing references and packets', () =>
    monitor.changed(),
  );

  function view(): SweepView {
    const { wholeLine, active } = monitor.frame;
    return { ...lineView(monitor, mode.value), extent: blanking.on || monitor.sample < 0 ? wholeLine : active };
  }

  return new SweepDisplay('Waveform', monitor, view, mode, blanking);
}

/** The active part of each line of the selected line's field, or of the whole frame, one after another. */
export function fieldSweep(monitor: Monitor): Display {
  const mode = new Choice<Mode>('Field components', Object.entries(MODES), () => monitor.changed());
  mode.value = 'luma';
  const both = new Toggle('2 fields', 'Sweep the whole frame', () => monitor.changed());

  function view(): SweepView {
    const { signal, sampleNs } = monitor.frame;
    const { scan, lines: count, firstField } = signal.format;
    const second = firstField[1] + 1;
    const field = monitor.line < second ? { first: 1, end: second } : { first: second, end: count + 1 };
    const lineMs = (sampleNs * signal.layout.lineWords) / 2e6;
    return {
      ...lineView(monitor, mode.value),
      lines: both.on || scan === 'progressive' ? { first: 1, end: count + 1 } : field,
      axis: { unit: 'ms', zero: 1, perSample: lineMs },
    };
  }

  return new SweepDisplay('Field', monitor, view, mode, both);
}
