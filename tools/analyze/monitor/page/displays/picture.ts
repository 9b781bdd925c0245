import { COLOURS } from '../../../../report/theme.ts';
import type { Display } from '../display.ts';
import { Choice, magnifier, Toggle } from '../dom.ts';
import type { Frame } from '../frame.ts';
import type { Monitor } from '../monitor.ts';
import { clamp } from '../numbers.ts';
import { Pen, Plot, type Point, type Range } from '../pen.ts';
import { hatch, pictureOf, runsOf } from '../raster.ts';
import { Screen } from '../screen.ts';
import { drawSafeAreas, type Marks, marksFor } from './safe-area.ts';

const CAPTION_PX = 19;
const MARGIN_PX = 5;
const MARK_COLOUR = '#ff2d9b';
const EXTENTS = { whole: '', partial: ', in part', excerpt: ', a few lines kept' };

export class PictureDisplay implements Display {
  readonly name = 'Picture';
  readonly parts: HTMLElement[];
  readonly controls: HTMLElement[];
  readonly zoom: Choice<number>;
  readonly gamut: Toggle;
  readonly marks: Choice<Marks>;
  private readonly screen = new Screen('Picture');
  /** The middle of the magnified view, in samples and rows. */
  private centre: Point | undefined;
  private shown: { frame: Frame; picture: OffscreenCanvas } | undefined;

  constructor(private readonly monitor: Monitor) {
    this.gamut = new Toggle('Gamut', 'Mark what is out of gamut (G)', () => monitor.changed());
    this.marks = new Choice('Safe-area marks (S)', marksFor(monitor.frame), () => monitor.changed());
    this.zoom = magnifier('Zoom', '×', [1, 2, 5, 10, 25], () => {
      this.centre = undefined;
      monitor.changed();
    });
    this.parts = [this.screen.element];
    this.controls = [this.marks.element, this.gamut.element, this.zoom.element];
    this.screen.onPoint((point) => this.pick(point));
  }

  draw(): void {
    const { frame, line, sample } = this.monitor;
    const row = frame.rowLines.indexOf(line);
    const point: Point = [Math.max(0, sample) + 0.5, row + 0.5];
    if (row >= 0 && !(this.centre && this.plot().holds(point))) this.centre = point;
    const plot = this.plot();
    this.marks.offer(marksFor(frame));

    this.screen.paintFor([frame.kept.index, this.monitor.revision, this.gamut.on, plot], 'trace', (context) => {
      const pen = new Pen(context, plot);
      this.drawPicture(pen);
      if (this.gamut.on && frame.gamutMask) this.markGamut(pen, frame.gamutMask);
      this.caption(pen);
    });
    this.screen.paint('cursor', (context) => {
      const pen = new Pen(context, plot);
      drawSafeAreas(pen, frame, this.marks.value);
      if (row >= 0) this.crosshair(pen, point);
      this.markFindings(pen);
    });
  }

  private drawPicture(pen: Pen): void {
    const { frame } = this.monitor;
    if (this.shown?.frame !== frame) this.shown = { frame, picture: pictureOf(frame) };
    const { context } = pen;
    const { x, y, box } = pen.plot;
    const [samples, rows] = [x[1] - x[0], y[0] - y[1]];
    pen.fill([x[0], y[0]], [x[1], y[1]], hatch(context, COLOURS.panel, COLOURS.screen));
    // Once a sample covers two pixels or more, it is shown as the square that it is.
    context.imageSmoothingEnabled = box.width * devicePixelRatio < 2 * samples;
    context.imageSmoothingQuality = 'high';
    context.drawImage(this.shown.picture, x[0], y[1], samples, rows, box.left, box.top, box.width, box.height);
    context.strokeStyle = COLOURS.border;
    context.strokeRect(box.left - 0.5, box.top - 0.5, box.width + 1, box.height + 1);
  }

  private caption(pen: Pen): void {
    const { kept, active, rowLines } = this.monitor.frame;
    pen.corner('bottom', 'left', [`Frame ${kept.index}${EXTENTS[kept.extent]}  ${kept.timeCode ?? ''}`]);
    const note = (text: string, colour?: string): void => pen.corner('bottom', 'right', [text], colour);
    if (!this.gamut.on) note(`${active.end}×${rowLines.length}`);
    else if (!kept.gamut) note('No gamut marks');
    else if (kept.gamut.area === 0) note('All in gamut', COLOURS.pass);
    else note(`${Number((100 * kept.gamut.area).toPrecision(3))}% out of gamut`, MARK_COLOUR);
  }

  /** Rows count downwards, so the y range runs from the last row to the first. */
  private plot(): Plot {
    const { frame } = this.monitor;
    const { width: samples, sampleAspect } = frame.signal.format;
    const rows = frame.rowLines.length;
    const aspect = sampleAspect[0] / sampleAspect[1];
    const room = [this.screen.width - 2 * MARGIN_PX, this.screen.height - MARGIN_PX - CAPTION_PX];
    const rowPx = this.zoom.value * Math.min(room[0] / (samples * aspect), room[1] / rows);
    const [width, height] = [Math.min(room[0], samples * aspect * rowPx), Math.min(room[1], rows * rowPx)];
    const range = (count: number, shown: number, centre = count / 2): Range => {
      const first = clamp(centre - shown / 2, 0, Math.max(0, count - shown));
      return [first, first + shown];
    };
    const [top, bottom] = range(rows, height / rowPx, this.centre?.[1]);
    const box = { left: MARGIN_PX + (room[0] - width) / 2, top: MARGIN_PX + (room[1] - height) / 2, width, height };
    return new Plot(box, range(samples, width / (aspect * rowPx), this.centre?.[0]), [bottom, top]);
  }

  /** Every mark is at least a pixel each way, so that one bad sample still shows in a small picture. */
  private markGamut({ context, plot }: Pen, mask: Uint8Array): void {
    const { left, top, width, height } = plot.box;
    context.save();
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
    context.fillStyle = hatch(context, MARK_COLOUR, '#200010');
    for (const { row, first, end } of runsOf(mask, this.monitor.frame.active.end)) {
      const [x, y] = plot.toScreen([first, row]).map(Math.floor);
      const [right, bottom] = plot.toScreen([end, row + 1]).map(Math.floor);
      context.fillRect(x, y, Math.max(1, right - x), Math.max(1, bottom - y));
    }
    context.restore();
  }

  /** A finding in horizontal blanking is shown at the left edge of its row. */
  private markFindings(pen: Pen): void {
    const { frame, data } = this.monitor;
    for (const { frame: index, line, word, severity } of data.findings) {
      const row = index === frame.kept.index ? frame.rowLines.indexOf(line) : -1;
      const colour = severity === 'error' ? COLOURS.fail : COLOURS.warn;
      if (row >= 0) pen.marker([Math.max(0, frame.sampleOf(word) + 0.5), row + 0.5], 4, colour);
    }
  }

  /** Light dashes on a dark line, to show over any picture. */
  private crosshair(pen: Pen, [x, y]: Point): void {
    pen.level(y, COLOURS.screen);
    pen.level(y, COLOURS.cursor, [4, 4]);
    if (this.monitor.sample < 0) return;
    pen.upright(x, COLOURS.screen);
    pen.upright(x, COLOURS.cursor, [4, 4]);
  }

  private pick(point: Point): void {
    const { frame } = this.monitor;
    const plot = this.plot();
    const [x, y] = plot.fromScreen(point);
    const sample = Math.floor(clamp(x, Math.ceil(plot.x[0]), plot.x[1] - 1));
    const row = Math.floor(clamp(y, Math.ceil(plot.y[1]), plot.y[0] - 1));
    this.monitor.inspect({ line: frame.rowLines[row], word: frame.lumaWordOf(sample) });
  }
}
