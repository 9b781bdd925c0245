// The displays that plot one quantity against another.

import { COLOURS } from '../../../../report/theme.ts';
import type { Measure, Sample } from '../colour.ts';
import type { Display } from '../display.ts';
import { type Choice, magnifier } from '../dom.ts';
import type { Monitor } from '../monitor.ts';
import { Pen, Plot, type Point, type Range } from '../pen.ts';
import { Phosphor } from '../phosphor.ts';
import { Screen } from '../screen.ts';
import { captionLines, measured, pointsPerSample, tracedKey, tracedLines } from '../traces.ts';

/** The gamut displays ignore excursions too brief to see: 1.5 MHz at 13.5 MHz, and in proportion at other rates. */
export const GAMUT_CUTOFF = 1.5 / 13.5;
/** How near to the trace a click must be to select a sample. */
const PICK_PX = 24;

export interface Beam {
  x: Measure;
  y: Measure;
}

export interface XyView {
  /** What must fit a square at zoom 1. A wider or taller screen shows more. */
  x: Range;
  y: Range;
  beams: Beam[];
  cutoff?: number;
  graticule(pen: Pen): void;
}

export function place(beam: Beam, sample: Sample): Point {
  return [beam.x(...sample), beam.y(...sample)];
}

export class XyDisplay implements Display {
  readonly parts: HTMLElement[];
  readonly controls: HTMLElement[];
  readonly zoom: Choice<number>;
  private readonly screen: Screen;
  /** The middle of the magnified view. */
  private centre: Point | undefined;

  constructor(
    readonly name: string,
    private readonly monitor: Monitor,
    private readonly view: () => XyView,
    readonly mode?: Choice<unknown>,
  ) {
    this.screen = new Screen(`${name} display`);
    this.zoom = magnifier('Zoom', '×', [1, 2, 5, 10], () => {
      this.centre = undefined;
      monitor.changed();
    });
    this.parts = [this.screen.element];
    this.controls = mode ? [mode.element, this.zoom.element] : [this.zoom.element];
    this.screen.element.addEventListener('click', ({ offsetX, offsetY }) => this.pick([offsetX, offsetY]));
  }

  draw(): void {
    const { monitor, screen } = this;
    const view = this.view();
    const extent = monitor.frame.active;
    const sample = monitor.frame.pointAt(monitor.line, monitor.sample, { extent, cutoff: view.cutoff });
    const marks = sample ? view.beams.map((beam) => place(beam, sample)) : [];
    if (marks[0] && !(this.centre && marks.some((mark) => this.plot(view).holds(mark)))) this.centre = marks[0];
    const plot = this.plot(view);

    const inputs = [...tracedKey(monitor), this.mode?.value, plot];
    screen.paintFor(inputs, 'graticule', (context) => view.graticule(new Pen(context, plot)));
    screen.paintFor(inputs, 'trace', (context) => this.trace(context, view, plot));
    screen.paint('cursor', (context) => {
      const pen = new Pen(context, plot);
      for (const mark of marks) pen.marker(mark, 9);
      captionLines(pen, monitor, extent, [6, 10], 'left');
    });
  }

  private plot(view: XyView): Plot {
    const { width, height } = this.screen;
    const zoom = this.zoom.value;
    const range = ([low, high]: Range, size: number, centre: number | undefined): Range => {
      const reach = ((high - low) * size) / Math.min(width, height) / zoom / 2;
      const middle = zoom > 1 && centre !== undefined ? centre : (low + high) / 2;
      return [middle - reach, middle + reach];
    };
    const box = { left: 0, top: 0, width, height };
    return new Plot(box, range(view.x, width, this.centre?.[0]), range(view.y, height, this.centre?.[1]));
  }

  private trace(context: CanvasRenderingContext2D, { beams, cutoff }: XyView, plot: Plot): void {
    const { frame } = this.monitor;
    const lines = tracedLines(this.monitor, frame.active);
    const samples = lines.length * frame.active.end * beams.length;
    const factor = pointsPerSample(samples);
    const phosphor = new Phosphor(plot, samples * factor);
    for (const { line, weight } of lines) {
      const components = frame.components(line, { extent: frame.active, factor, cutoff });
      for (const beam of beams) phosphor.sweep(measured(components, beam.x), measured(components, beam.y), weight);
    }
    phosphor.show(context, COLOURS.trace);
  }

  /** Selects the sample that is drawn nearest to a point: the way to find an excursion in the picture. */
  private pick(point: Point): void {
    const { frame } = this.monitor;
    const view = this.view();
    const plot = this.plot(view);
    const [x, y] = plot.fromScreen(point);
    const [xPx, yPx] = [plot.box.width / (plot.x[1] - plot.x[0]), plot.box.height / (plot.y[1] - plot.y[0])];
    let least = PICK_PX ** 2;
    for (const { line } of tracedLines(this.monitor, frame.active)) {
      const components = frame.components(line, { extent: frame.active, cutoff: view.cutoff });
      for (const beam of view.beams) {
        const [xs, ys] = [measured(components, beam.x), measured(components, beam.y)];
        for (let sample = 0; sample < xs.length; sample++) {
          const distance = ((xs[sample] - x) * xPx) ** 2 + ((ys[sample] - y) * yPx) ** 2;
          if (distance >= least) continue;
          least = distance;
          this.monitor.select({ line, word: frame.lumaWordOf(sample) });
        }
      }
    }
  }
}
