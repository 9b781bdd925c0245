// The few shapes of the wiring drawing.

import { type Html, html } from '../../report/html.ts';

export const STYLE = `
  text { font: 12px 'DejaVu Sans', Verdana, sans-serif; fill: #1b1f24 }
  .title { font-size: 20px; font-weight: bold }
  .name { font-weight: bold }
  .pin { font-size: 10px }
  .warning { fill: #a33a00 }
  .part { fill: #f1f4f8; stroke: #1b1f24 }
  .network { fill: #fff6dd; stroke: #9a7b1c }
  .passive { fill: #fff; stroke: #1b1f24 }
  path { fill: none; stroke: #1b1f24 }
  .ecl { stroke: #1558b0 }
  .complement { stroke: #1558b0; stroke-dasharray: 5 2 }
  .clock { stroke: #b0156b }`;

type Anchor = 'start' | 'middle' | 'end';

/** `y` is the middle of the text. */
export function label(x: number, y: number, text: string, anchor: Anchor = 'start', style = ''): Html {
  return html`<text x="${x}" y="${y + 4}" text-anchor="${anchor}" class="${style}">${text}</text>\n`;
}

export function box(x: number, y: number, width: number, height: number, style: string): Html {
  return html`<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="2" class="${style}"/>\n`;
}

export function wire(path: string, style = ''): Html {
  return html`<path d="${path}" class="${style}"/>\n`;
}

export function junction(x: number, y: number): Html {
  return html`<circle cx="${x}" cy="${y}" r="2.5"/>\n`;
}

/** Drawn over a horizontal wire, centred on the point, with its text above. */
export function resistorAlong(x: number, y: number, text: string): Html[] {
  return [box(x - 15, y - 5, 30, 10, 'passive'), label(x, y - 13, text, 'middle', 'pin')];
}

/** From a junction at `fromY` to `toY`, with its text on the right. */
export function resistorAcross(x: number, fromY: number, toY: number, text: string): Html[] {
  const y = (fromY + toY) / 2;
  return [
    wire(`M${x} ${fromY}V${toY}`),
    junction(x, fromY),
    box(x - 5, y - 13, 10, 26, 'passive'),
    label(x + 9, y, text, 'start', 'pin'),
  ];
}

export function capacitorAcross(x: number, fromY: number, toY: number, text: string): Html[] {
  const y = (fromY + toY) / 2;
  return [
    wire(`M${x} ${fromY}V${y - 3}m-9 0h18m-18 6h18m-9 0V${toY}`),
    junction(x, fromY),
    junction(x, toY),
    label(x + 13, y, text, 'start', 'pin'),
  ];
}
