import { html } from '../../../report/html.ts';
import { element } from './dom.ts';
import type { Point } from './pen.ts';

const LAYERS = ['graticule', 'trace', 'cursor'] as const;
type Layer = (typeof LAYERS)[number];
type Painter = (context: CanvasRenderingContext2D) => void;

/** Three canvases, one over another, so that moving the cursor does not redraw a frame's worth of trace. */
export class Screen {
  readonly element: HTMLElement;
  private readonly drawn = new Map<Layer, string>();

  constructor(description: string) {
    const canvases = LAYERS.map((layer) => html`<canvas class="${layer}"></canvas>`);
    this.element = element(html`<div class="screen" role="figure" aria-label="${description}">${canvases}</div>`);
  }

  get width(): number {
    return this.element.clientWidth;
  }

  get height(): number {
    return this.element.clientHeight;
  }

  /** Paints a layer only if the `inputs` that it depends on, or its size, have changed since the last time. */
  paintFor(inputs: unknown[], layer: Layer, draw: Painter): void {
    const key = JSON.stringify([this.width, this.height, devicePixelRatio, inputs]);
    if (this.drawn.get(layer) !== key) this.paint(layer, draw);
    this.drawn.set(layer, key);
  }

  /** Clears a layer and draws it, in CSS pixels. */
  paint(layer: Layer, draw: Painter): void {
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    const canvas = this.element.children[LAYERS.indexOf(layer)] as HTMLCanvasElement;
    Object.assign(canvas, { width, height, textContent: '' });
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    draw(context);
  }

  /** Calls `action` for a click, and for each move of a drag. */
  onPoint(action: (point: Point, isStart: boolean) => void): void {
    const report = (event: PointerEvent): void => {
      const { left, top } = this.element.getBoundingClientRect();
      action([event.clientX - left, event.clientY - top], event.type === 'pointerdown');
    };
    this.element.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      this.element.setPointerCapture(event.pointerId);
      report(event);
    });
    this.element.addEventListener('pointermove', (event) => {
      if (this.element.hasPointerCapture(event.pointerId)) report(event);
    });
  }
}
