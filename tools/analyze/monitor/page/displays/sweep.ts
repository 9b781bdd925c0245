// The displays that plot levels against time, along the line or through the field, in lanes side by side.

import { COLOURS } from '../../../../report/theme.ts';
import type { Measure } from '../colour.ts';
import type { Display } from '../display.ts';
import { type Choice, magnifier, type Toggle } from '../dom.ts';
import type { Span } from '../frame.ts';
import type { Monitor } from '../monitor.ts';
import { clamp } from '../numbers.ts';
import { Pen, Plot, type Point, type Range, TEXT_LINE_PX } from '../pen.ts';
import { Phosphor } from '../phosphor.ts';
import { Screen } from '../screen.ts';
import { captionLines, measured, pointsPerSample, tracedKey, tracedLines } from '../traces.ts';
import { Cursors } from './cursors.ts';
import { drawSweepGraticule, HEADING_PX } from './sweep-graticule.ts';

const MARGIN = { left: 38, right: 36, top: 22, bottom: 20 };
const LANE_GAP_PX = 10;
/** Samples at least this far apart are marked on a single line, to tell them from the curve drawn between them. */
const DOT_PITCH_PX = 6;

export interface Trace {
  label: string;
  colour: string;
  mv: Measure;
  /** 1 for luma; 2 for anything that needs a colour difference. */
  sampleStep: 1 | 2;
}

export interface SweepView {
  lanes: Trace[][];
  extent: Span;
  /** Makes it a field sweep: these lines stand side by side, and the axis counts lines in place of samples. */
  lines?: Span;
  /** At a gain of 1. */
  levelsMv: Range;
  /** Gives a scale in percent at the right. */
  fullScaleMv?: number;
  /** The scale along the line: `perSample` units for each sample from sample `zero`. */
  axis: { unit: string; zero: number; perSample: number };
  /** What each lane needs besides the scales. */
  graticule(pen: Pen): void;
}

export class SweepDisplay implements Display {
  readonly parts: HTMLElement[];
  readonly controls: HTMLElement[];
  readonly zoom: Choice<number>;
  readonly gain: Choice<number>;
  private readonly screen: Screen;
  private readonly cursors = new Cursors();
  /** The middle of the magnified view, with a level for each lane. It stays until the selection leaves the screen. */
  private centre: { sample?: number; laneMv: number[] } = { laneMv: [] };

  constructor(
    readonly name: string,
    private readonly monitor: Monitor,
    private readonly view: () => SweepView,
    readonly mode?: Choice<unknown>,
    toggle?: Toggle,
  ) {
    const recentre = (): void => {
      this.centre = { laneMv: [] };
      monitor.changed();
    };
    this.screen = new Screen(`${name} display`);
    this.zoom = magnifier('Zoom', '↔', [1, 2, 5, 10, 25, 50], recentre);
    this.gain = magnifier('Gain', '↕', [1, 5, 20], recentre);
    this.parts = [this.screen.element];
    this.controls = [mode, toggle, this.gain, this.zoom].flatMap((control) => control?.element ?? []);
    this.screen.onPoint((point, isStart) => this.pick(point, isStart));
  }

  draw(): void {
    const { monitor, screen, centre } = this;
    const view = this.view();
    const selected = monitor.frame.pointAt(monitor.line, monitor.sample, { extent: view.extent });
    const { first, end } = this.window(view);
    const place = this.selectedPlace(view);
    if (centre.sample === undefined || place < first || place >= end) centre.sample = Math.floor(place);
    for (const [lane, [{ mv }]] of view.lanes.entries()) {
      const [low, high] = this.levels(view, lane);
      const level = selected && mv(...selected);
      if (level !== undefined && (!(lane in centre.laneMv) || level < low || level > high)) centre.laneMv[lane] = level;
    }
    const plots = this.plots(view);

    const inputs = [
      view.lines ? [monitor.frame.kept.index, monitor.revision] : tracedKey(monitor),
      this.mode?.value,
      view.extent,
      plots,
    ];
    screen.paintFor(inputs, 'graticule', (context) => drawSweepGraticule(context, view, plots));
    screen.paintFor(inputs, 'trace', (context) => this.trace(context, view, plots));
    screen.paint('cursor', (context) => {
      const pens = plots.map((plot) => new Pen(context, plot));
      for (const [lane, pen] of pens.entries()) {
        pen.upright(place, `${COLOURS.cursor}90`, [2, 3]);
        if (selected) for (const { mv } of view.lanes[lane]) pen.marker([place, mv(...selected)], 5);
      }
      const corner: Point = [screen.width - MARGIN.right, HEADING_PX];
      if (view.lines) pens[0].text(`Lines ${first}–${end - 1}`, corner, { align: 'right', colour: COLOURS.muted });
      else captionLines(pens[0], monitor, view.extent, corner, 'right');
      if (!monitor.cursors) return;
      this.cursors.keepWithin(view.lines ?? view.extent, view.levelsMv);
      this.cursors.draw(pens, view.axis);
    });
  }

  placeCursor(index: number): void {
    const view = this.view();
    const place = view.lines ? this.monitor.line : this.monitor.sample;
    this.cursors.points[index] = [place, this.levelsAt(view, 0, place)[0] ?? 0];
  }

  /** Where a sample of a line stands in a field sweep. */
  private placeInField(line: number, sample: number): number {
    const { first, end } = this.monitor.frame.wholeLine;
    return line + (sample - first) / (end - first);
  }

  private selectedPlace({ lines }: SweepView): number {
    const { line, sample } = this.monitor;
    return lines ? this.placeInField(line, sample) : sample;
  }

  /** The levels of a lane's traces at a sample of the selected line or, in a field sweep, the selected sample of a line. */
  private levelsAt({ lines, extent, lanes }: SweepView, lane: number, place: number): number[] {
    const { frame, line, sample } = this.monitor;
    const point = lines ? frame.pointAt(place, sample, { extent }) : frame.pointAt(line, place, { extent });
    return point ? lanes[lane].map(({ mv }) => mv(...point)) : [];
  }

  private window(view: SweepView): Span {
    const extent = view.lines ?? view.extent;
    const samples = Math.round((extent.end - extent.first) / this.zoom.value);
    const first = clamp((this.centre.sample ?? 0) - (samples >> 1), extent.first, extent.end - samples);
    return { first, end: first + samples };
  }

  private levels({ levelsMv: [low, high] }: SweepView, lane: number): Range {
    const span = (high - low) / this.gain.value;
    const bottom = clamp((this.centre.laneMv[lane] ?? 0) - span / 2, low, high - span);
    return [bottom, bottom + span];
  }

  private plots(view: SweepView): Plot[] {
    const { first, end } = this.window(view);
    const pitch = (this.screen.width - MARGIN.left - MARGIN.right + LANE_GAP_PX) / view.lanes.length;
    const box = {
      top: MARGIN.top,
      width: pitch - LANE_GAP_PX,
      height: this.screen.height - MARGIN.top - MARGIN.bottom - (this.monitor.cursors ? TEXT_LINE_PX : 0),
    };
    return view.lanes.map(
      (_, lane) => new Plot({ ...box, left: MARGIN.left + lane * pitch }, [first, end], this.levels(view, lane)),
    );
  }

  private trace(context: CanvasRenderingContext2D, view: SweepView, plots: Plot[]): void {
    const { frame, lineSelect } = this.monitor;
    const shown = this.window(view);
    const window = view.lines ? view.extent : shown;
    const lines = view.lines
      ? Array.from({ length: shown.end - shown.first }, (_, at) => ({ line: shown.first + at, weight: 1 }))
      : tracedLines(this.monitor, view.extent);
    const samples = lines.length * (window.end - window.first) * view.lanes.flat().length;
    const factor = pointsPerSample(samples);
    const dotted = lineSelect && !view.lines && plots[0].box.width / (window.end - window.first) >= DOT_PITCH_PX;
    const beams = view.lanes.flatMap((traces, lane) =>
      traces.map((trace) => ({
        ...trace,
        pen: new Pen(context, plots[lane]),
        phosphor: new Phosphor(plots[lane], samples * factor),
      })),
    );
    for (const { line, weight } of lines) {
      const components = frame.components(line, { extent: view.extent, window, factor });
      const times = new Float32Array(components.y.length);
      const start = view.lines ? this.placeInField(line, components.first) : components.first;
      const step = (view.lines ? 2 / frame.signal.layout.lineWords : 1) / factor;
      for (let at = 0; at < times.length; at++) times[at] = start + at * step;
      for (const { phosphor, pen, mv, colour, sampleStep } of beams) {
        const levels = measured(components, mv);
        phosphor.sweep(times, levels, weight);
        for (let at = 0; dotted && at < times.length; at += sampleStep * factor)
          pen.ring([times[at], levels[at]], 1.5, colour);
      }
    }
    for (const { phosphor, colour } of beams) phosphor.show(context, colour);
  }

  private pick(point: Point, isStart: boolean): void {
    const { monitor } = this;
    const view = this.view();
    const plots = this.plots(view);
    const plot = plots.findLast(({ box }) => point[0] >= box.left - LANE_GAP_PX / 2) ?? plots[0];
    const place = clamp(plot.fromScreen(point)[0], plot.x[0], plot.x[1] - 1);
    if (monitor.cursors) {
      this.cursors.drag(plot, point, isStart, (x) => this.levelsAt(view, plots.indexOf(plot), x));
      monitor.changed();
    } else if (view.lines) monitor.inspect({ line: Math.floor(place) });
    else monitor.select({ word: monitor.frame.lumaWordOf(Math.round(place)) });
  }
}
