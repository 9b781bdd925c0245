import { COLOURS, FONTS } from '../../../report/theme.ts';

export type Point = readonly [x: number, y: number];
export type Range = readonly [low: number, high: number];

/** In CSS pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A box of the screen with its scales. Values of y grow upwards. */
export class Plot {
  constructor(
    readonly box: Box,
    readonly x: Range,
    readonly y: Range,
  ) {}

  toScreen([x, y]: Point): Point {
    const { left, top, width, height } = this.box;
    return [
      left + (width * (x - this.x[0])) / (this.x[1] - this.x[0]),
      top + (height * (this.y[1] - y)) / (this.y[1] - this.y[0]),
    ];
  }

  fromScreen([x, y]: Point): Point {
    const { left, top, width, height } = this.box;
    return [
      this.x[0] + ((x - left) / width) * (this.x[1] - this.x[0]),
      this.y[1] - ((y - top) / height) * (this.y[1] - this.y[0]),
    ];
  }

  holds(point: Point): boolean {
    const [x, y] = this.toScreen(point);
    const { left, top, width, height } = this.box;
    return x >= left && x <= left + width && y >= top && y <= top + height;
  }
}

export interface TextStyle {
  align?: CanvasTextAlign;
  colour?: string;
  /** In pixels from the point. */
  offset?: Point;
}

export const TEXT_LINE_PX = 14;
const CHARACTER_PX = { width: 6.7, height: 11 };
/** How far a label may move up or down to find room, in the order tried. */
const NUDGES_PX = [0, 3, -3, 6, -6, 9, -9, 12, -12];
export const LIMIT_COLOUR = '#d9706a';

function textBox(text: string, [x, y]: Point, { align = 'center', offset = [0, 0] }: TextStyle): Box {
  const { height } = CHARACTER_PX;
  const width = CHARACTER_PX.width * text.length;
  const before = align === 'left' ? 0 : align === 'right' ? width : width / 2;
  return { left: Math.round(x + offset[0]) - before, top: Math.round(y + offset[1]) - height / 2, width, height };
}

function overlap(a: Box, b: Box): boolean {
  return a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;
}

/** Draws a graticule or a cursor, in a plot's own units. */
export class Pen {
  /** Where this pen has put text. */
  private readonly written: Box[] = [];

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly plot: Plot,
  ) {}

  /** Level and upright lines are moved onto whole pixels, so that they stay sharp. */
  line(points: Point[], colour: string = COLOURS.graticule, dash: number[] = []): void {
    const square = points.every(([x, y], at) => at === 0 || x === points[at - 1][0] || y === points[at - 1][1]);
    const snap = (value: number): number => (Math.floor(value * devicePixelRatio) + 0.5) / devicePixelRatio;
    this.stroke(colour, dash, () => {
      for (const point of points) {
        const [x, y] = this.plot.toScreen(point);
        this.context.lineTo(square ? snap(x) : x, square ? snap(y) : y);
      }
    });
  }

  segment(from: Point, to: Point, colour?: string, dash?: number[]): void {
    this.line([from, to], colour, dash);
  }

  level(y: number, colour?: string, dash?: number[]): void {
    this.segment([this.plot.x[0], y], [this.plot.x[1], y], colour, dash);
  }

  upright(x: number, colour?: string, dash?: number[]): void {
    this.segment([x, this.plot.y[0]], [x, this.plot.y[1]], colour, dash);
  }

  /** A short line through a point, reaching `reach` pixels each way. */
  tick(point: Point, reach: Point, colour?: string): void {
    const [x, y] = this.plot.toScreen(point);
    const ends = [-1, 1].map((way) => this.plot.fromScreen([x + way * reach[0], y + way * reach[1]]));
    this.line(ends, colour);
  }

  /** A rectangle that reaches `reach` each way from its centre. */
  frame([x, y]: Point, reach: Point, colour: string): void {
    const [left, top] = this.plot.toScreen([x - reach[0], y + reach[1]]);
    const [right, bottom] = this.plot.toScreen([x + reach[0], y - reach[1]]);
    this.stroke(colour, [], () => this.context.rect(left, top, right - left, bottom - top));
  }

  fill(from: Point, to: Point, colour: string | CanvasPattern): void {
    const [left, top] = this.plot.toScreen(from);
    const [right, bottom] = this.plot.toScreen(to);
    this.context.fillStyle = colour;
    this.context.fillRect(left, top, right - left, bottom - top);
  }

  ring(point: Point, radiusPx: number, colour: string): void {
    this.stroke(colour, [], () => this.context.arc(...this.plot.toScreen(point), radiusPx, 0, 2 * Math.PI));
  }

  /** A ring with a dark rim, which shows over a bright trace. */
  marker(point: Point, radiusPx: number, colour: string = COLOURS.cursor): void {
    this.ring(point, radiusPx + 1, COLOURS.screen);
    this.ring(point, radiusPx - 1, COLOURS.screen);
    this.ring(point, radiusPx, colour);
  }

  /** A circle about the origin of a plot whose two scales are equal. */
  circle(radius: number, colour: string): void {
    this.ring([0, 0], this.plot.toScreen([radius, 0])[0] - this.plot.toScreen([0, 0])[0], colour);
  }

  /** Text beside a point, clear of earlier text. It is left out when the point is off the plot, or there is no room. */
  label(text: string, point: Point, style: TextStyle = {}): void {
    if (!this.plot.holds(point)) return;
    const [x, y] = this.plot.toScreen(point);
    const isFree = (by: number): boolean =>
      !this.written.some((box) => overlap(box, textBox(text, [x, y + by], style)));
    const nudge = NUDGES_PX.find(isFree);
    if (nudge !== undefined) this.text(text, [x, y + nudge], style);
  }

  /** Lines of text in a corner. They also become the canvas's content, for a screen reader. */
  corner(edge: 'top' | 'bottom', align: 'left' | 'right', lines: string[], colour: string = COLOURS.muted): void {
    const { clientWidth, clientHeight } = this.context.canvas;
    this.context.canvas.append(`${lines.join('; ')}. `);
    const top = edge === 'top' ? 10 : clientHeight - 9 - (lines.length - 1) * TEXT_LINE_PX;
    for (const [row, line] of lines.entries()) {
      this.text(line, [align === 'left' ? 6 : clientWidth - 6, top + row * TEXT_LINE_PX], { align, colour });
    }
  }

  /** Text at a place in pixels, with a dark rim that keeps it legible over lines. */
  text(text: string, [x, y]: Point, { align = 'center', colour = COLOURS.scale, offset = [0, 0] }: TextStyle): void {
    const { context } = this;
    this.written.push(textBox(text, [x, y], { align, offset }));
    context.save();
    Object.assign(context, { font: `11px ${FONTS.mono}`, textAlign: align, textBaseline: 'middle', lineJoin: 'round' });
    Object.assign(context, { fillStyle: colour, strokeStyle: COLOURS.screen, lineWidth: 3 });
    const at = [Math.round(x + offset[0]), Math.round(y + offset[1])] as const;
    context.strokeText(text, ...at);
    context.fillText(text, ...at);
    context.restore();
  }

  private stroke(colour: string, dash: number[], trace: () => void): void {
    const { context } = this;
    const { left, top, width, height } = this.plot.box;
    context.save();
    context.beginPath();
    context.rect(left - 1, top - 1, width + 2, height + 2);
    context.clip();
    context.beginPath();
    trace();
    context.strokeStyle = colour;
    context.setLineDash(dash);
    context.stroke();
    context.restore();
  }
}
