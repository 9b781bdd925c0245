// Schematic symbols: boxes drawn from a part's pins, and where any symbol's pins end.

import type { BoxSymbol, Part } from '../../../board/circuits/routed/circuit.ts';
import type { Point } from '../../../board/circuits/routed/layout.ts';
import { turned } from './geometry.ts';
import { librarySymbol, OWN_LIBRARY } from './library.ts';
import { child, children, figures, type List, numbers, parse, quoted, unquoted } from './sexpr.ts';

export const GRID_MM = 2.54;
const PIN_STEPS = 2;

export function font(size = 1.27, more = ''): string {
  return `(effects (font (size ${size} ${size})) ${more})`;
}

export function symbolId({ symbol, value }: Part): string {
  return typeof symbol === 'string' ? symbol : `${OWN_LIBRARY}:${value.replaceAll(' ', '_')}`;
}

/** Its origin is its top left corner, and its first row is one step down. A name takes a row for each of its pins. */
function boxSymbol(part: Part, { left, right, width }: BoxSymbol): List {
  const rowsOf = (side: string) =>
    side
      .trim()
      .split(/\s+/)
      .flatMap((name) => (name === '.' ? [undefined] : part.pins.filter((pin) => pin.name === name)));
  const sides = [rowsOf(left), rowsOf(right)];
  const missing = part.pins.filter((pin) => !sides.flat().includes(pin));
  if (missing.length > 0)
    throw new Error(`the symbol of ${part.value} lacks ${missing.map(({ name }) => name).join(', ')}`);
  const at = (x: number, y: number) => figures(x * GRID_MM, -y * GRID_MM);
  const pins = sides.flatMap((rows, side) =>
    rows.map((pin, row) => {
      if (!pin) return '';
      return `(pin ${pin.kind} line (at ${at(side ? width + PIN_STEPS : -PIN_STEPS, row + 1)} ${180 * side})
        (length ${PIN_STEPS * GRID_MM}) (name ${quoted(pin.name)} ${font()}) (number ${quoted(pin.number)} ${font()}))`;
    }),
  );
  const height = Math.max(...sides.map((rows) => rows.length)) + 1;
  return parse(`(symbol "${symbolId(part)}" (pin_names (offset 1.016)) (exclude_from_sim no) (in_bom yes) (on_board yes)
    (property "Reference" "U" (at ${at(1, -2)} 0) ${font()}) (property "Value" "${part.value}" (at ${at(1, -1)} 0) ${font()})
    (symbol "${symbolId(part).split(':')[1]}_1_1"
      (rectangle (start 0 0) (end ${at(width, height)}) (stroke (width 0.254) (type default)) (fill (type background)))
      ${pins.join(' ')}))`);
}

export function symbolOf(part: Part): List {
  return typeof part.symbol === 'string' ? librarySymbol(part.symbol) : boxSymbol(part, part.symbol);
}

/** Each pin's end, in grid steps from the symbol's origin with y down, and the way that a wire leaves it. */
export function pinEnds(symbol: List): { number: string; name: string; at: Point; outward: Point }[] {
  const pins = children(symbol, 'symbol').flatMap((unit) => children(unit, 'pin'));
  return pins.map((pin) => {
    const [x, y, degrees] = numbers(child(pin, 'at'));
    const [number, name] = [unquoted(child(pin, 'number')[1]), unquoted(child(pin, 'name')[1])];
    return { number, name, at: [x / GRID_MM, -y / GRID_MM], outward: turned([-1, 0], degrees) };
  });
}
