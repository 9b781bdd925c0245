// Writes the .kicad_sch file. KiCad works out its nets from the drawing alone, and its DRC compares them with the board's.

import { GND, type RoutedBoard } from '../../../board/circuits/routed/board.ts';
import type { Component } from '../../../board/circuits/routed/circuit.ts';
import type { Block } from '../../../board/circuits/routed/drawing.ts';
import type { Point } from '../../../board/circuits/routed/layout.ts';
import { titleBlock } from './fingerprint.ts';
import { boxAround, plus, turned } from './geometry.ts';
import { footprintId, librarySymbol } from './library.ts';
import { isRail } from './nets.ts';
import { figures, print, quoted, uuid, uuidOf } from './sexpr.ts';
import { font, GRID_MM, pinEnds, symbolId, symbolOf } from './symbols.ts';
import { symbolPlacement, type Tag, wiringOf } from './wiring.ts';

const POWER = { ground: 'power:GND', supply: 'power:VCC', flag: 'power:PWR_FLAG' };
const HIDDEN = font(1.27, '(hide yes)');
/** The width of an average letter, in grid steps. */
const LETTER = 0.47;
const FLAG_PITCH = 6;

function onPage([x, y]: Point): string {
  return figures(x * GRID_MM, y * GRID_MM);
}

function property(name: string, value: string, at: Point, effects: string, turn = 0): string {
  return `(property "${name}" ${quoted(value)} (at ${onPage(at)} ${turn % 180}) ${effects})`;
}

function instance(board: RoutedBoard, id: string, ref: string, place: string, fields: string[], inBom = true): string {
  return `(symbol (lib_id "${id}") (at ${place}) (unit 1) (in_bom ${inBom ? 'yes' : 'no'}) (on_board yes) ${uuid(ref)}
    ${fields.join(' ')}
    (instances (project "${board.name}" (path "/${uuidOf('sheet')}" (reference "${ref}") (unit 1)))))`;
}

/** The centres of a symbol's reference and value. Texts are centred, because KiCad turns their alignment with the symbol. */
function textPlaces({ ref, part }: Component, turn: number): [Point, Point] {
  const half = (text: string) => (text.length * LETTER) / 2;
  const ends = pinEnds(symbolOf(part)).map(({ at }) => turned(at, turn));
  if (typeof part.symbol !== 'string')
    return [
      [half(ref), -1.6],
      [half(part.value), -0.7],
    ];
  if (ends.length === 0)
    return [
      [0, -1.5],
      [0, 1.5],
    ];
  if (ends.length === 1) return [turned([0, -2.2], turn), [0, 0]];
  const { centre, size } = boxAround(ends);
  if (ends.length > 2)
    return [
      [0.5, centre[1] - size[1] / 2 - 2],
      [0.5, centre[1] - size[1] / 2 - 1.1],
    ];
  if (size[0] < size[1])
    return [
      [1.1 + half(ref), -0.4],
      [1.1 + half(part.value), 0.4],
    ];
  // A part that lies along a wire has its texts on the wire, so that such parts fit one step apart.
  return [
    [-1.2 - half(ref), -0.4],
    [1.2 + half(part.value), -0.4],
  ];
}

function partSymbol(board: RoutedBoard, component: Component): string {
  const { ref, part, purpose } = component;
  const { at, turn } = symbolPlacement(board, ref);
  const [refAt, valueAt] = textPlaces(component, turn);
  const fields = [
    property('Reference', ref, plus(at, refAt), font(), turn),
    property('Value', part.value, plus(at, valueAt), part.pins.length === 1 ? HIDDEN : font(), turn),
    property('Footprint', footprintId(part), at, HIDDEN),
    property('Purpose', purpose, at, HIDDEN),
    ...part.buy.slice(0, 1).map(({ partNumber }) => property('MPN', partNumber, at, HIDDEN)),
  ];
  return instance(board, symbolId(part), ref, `${onPage(at)} ${turn}`, fields, part.buy.length > 0);
}

function powerSymbol(board: RoutedBoard, id: string, ref: string, value: string, at: Point, down: boolean): string {
  const turn = down === (id === POWER.ground) ? 0 : 180;
  const fields = [
    property('Reference', ref, at, HIDDEN),
    property('Value', value, plus(at, [0, down ? 1.5 : -1.5]), id === POWER.flag ? HIDDEN : font()),
  ];
  return instance(board, id, ref, `${onPage(at)} ${turn}`, fields);
}

function tag(board: RoutedBoard, { net, at, outward }: Tag, index: number): string {
  if (isRail(board, net)) {
    return powerSymbol(board, net === GND ? POWER.ground : POWER.supply, `#PWR${index + 1}`, net, at, net === GND);
  }
  const degrees = (Math.round((Math.atan2(-outward[1], outward[0]) * 180) / Math.PI) + 360) % 360;
  const effects = font(1.27, `(justify ${degrees < 180 ? 'left' : 'right'} bottom)`);
  return `(label ${quoted(net)} (at ${onPage(at)} ${degrees}) ${effects} ${uuid(`label ${index}`)})`;
}

/** A flag on each rail that no pin feeds directly. */
function flags(board: RoutedBoard, firstIndex: number): string[] {
  const fed = board.components.flatMap(({ part, nets }) =>
    part.pins.filter(({ kind }) => kind === 'power_out').map(({ name }) => nets[name]),
  );
  const unfed = [...board.rails, GND].filter((net) => !fed.includes(net));
  return unfed.flatMap((net, index) => {
    const at = plus(board.drawing.flags, [FLAG_PITCH, 0], index);
    return [
      tag(board, { net, at, outward: [0, 0] }, firstIndex + index),
      powerSymbol(board, POWER.flag, `#FLG${index + 1}`, 'PWR_FLAG', at, net !== GND),
    ];
  });
}

function text(words: string, at: Point, size: number): string {
  return `(text ${quoted(words)} (at ${onPage(at)} 0) ${font(size, '(justify left top)')} ${uuid(`text ${at}`)})`;
}

function frame({ title, from, to }: Block): string {
  return `(rectangle (start ${onPage(from)}) (end ${onPage(to)}) (stroke (width 0.2) (type dash)) (fill (type none))
    ${uuid(`block ${title}`)}) ${text(title, plus(from, [1, 1]), 2.5)}`;
}

export function schematicFile(board: RoutedBoard): string {
  const { segments, junctions, tags, openPins } = wiringOf(board);
  const symbols = [...board.components.map(({ part }) => symbolOf(part)), ...Object.values(POWER).map(librarySymbol)];
  return [
    `(kicad_sch (version 20250114) (generator "linecast") ${uuid('sheet')} (paper "${board.drawing.paper}")`,
    titleBlock(board),
    `(lib_symbols ${[...new Set(symbols.map(print))].join('\n')})`,
    ...board.components.map((component) => partSymbol(board, component)),
    ...segments.map(
      ([from, to], index) =>
        `(wire (pts (xy ${onPage(from)}) (xy ${onPage(to)})) (stroke (width 0) (type default)) ${uuid(`wire ${index}`)})`,
    ),
    ...junctions.map((at, index) => `(junction (at ${onPage(at)}) ${uuid(`junction ${index}`)})`),
    ...openPins.map((at, index) => `(no_connect (at ${onPage(at)}) ${uuid(`open ${index}`)})`),
    ...tags.map((each, index) => tag(board, each, index)),
    ...flags(board, tags.length),
    ...board.drawing.blocks.map(frame),
    ...board.drawing.notes.map((note) => text(note.text, note.at, 1.5)),
    '(sheet_instances (path "/" (page "1"))))\n',
  ].join('\n');
}
