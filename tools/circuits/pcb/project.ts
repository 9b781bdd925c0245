// The files of a board's KiCad 9 project.

import type { RoutedBoard } from '../../../board/circuits/routed/board.ts';
import { PAIR, RULES } from '../../../board/circuits/routed/process.ts';
import { boardFile } from './board-file.ts';
import { routedCopper } from './copper.ts';
import { footprintId, footprintOf, OWN_LIBRARY } from './library.ts';
import { kicadNet } from './nets.ts';
import { schematicFile } from './schematic-file.ts';
import { figures, print } from './sexpr.ts';
import { symbolId, symbolOf } from './symbols.ts';
import { addVias } from './vias.ts';

const SCREW_CLEARANCE_MM = 1.5;

function settings({ layout }: RoutedBoard): string {
  // Without a wire's width, KiCad plots a schematic with no wires.
  const common = {
    wire_width: 6,
    bus_width: 12,
    line_style: 0,
    clearance: RULES.clearance,
    via_diameter: RULES.via,
    via_drill: RULES.drill,
  };
  const rules = {
    min_clearance: RULES.clearance,
    min_track_width: RULES.track,
    min_via_diameter: RULES.via,
    min_via_annular_width: (RULES.via - RULES.drill) / 2,
    min_through_hole_diameter: RULES.drill,
    min_hole_clearance: 0.25,
    min_hole_to_hole: RULES.holeToHole,
    min_copper_edge_clearance: RULES.copperToEdge,
    min_text_height: RULES.textHeight,
    min_text_thickness: RULES.textStroke,
  };
  const classes = [
    { name: 'Default', priority: 2 ** 31 - 1, ...common, track_width: RULES.track },
    {
      name: 'Pair',
      priority: 0,
      ...common,
      track_width: PAIR.width,
      diff_pair_width: PAIR.width,
      diff_pair_gap: PAIR.gap,
    },
  ];
  const patterns = layout.pairs.map((pair) => ({ netclass: 'Pair', pattern: `/${pair}_?` }));
  const project = {
    meta: { version: 3 },
    board: { design_settings: { rules } },
    net_settings: { meta: { version: 4 }, classes, netclass_patterns: patterns },
  };
  return `${JSON.stringify(project, null, 2)}\n`;
}

/** KiCad drops all of these without a word if one is misspelt, so tests/kicad plants a fault against each. */
function customRules(board: RoutedBoard): string {
  const inPair = "A.hasNetclass('Pair')";
  const range = (min: number, max: number) => `(min ${figures(min)}mm) (max ${figures(max)}mm)`;
  const lengths = board.layout.lengths.map(({ nets, min, max }) => {
    const condition = nets.map((net) => `A.NetName == '${kicadNet(board, net)}'`).join(' || ');
    return `(rule "length of ${nets[0]} and its like" (condition "${condition}") (constraint length ${range(min, max)}))`;
  });
  return `(version 1)
(rule "width of a pair's tracks" (condition "${inPair}") (constraint track_width ${range(PAIR.width, PAIR.width)}))
(rule "a pair has no via" (condition "${inPair}") (constraint via_count (max 0)))
(rule "skew in a pair" (condition "${inPair}") (constraint skew (max ${PAIR.skew}mm) (within_diff_pairs)))
(rule "pours keep away from pairs" (layer outer) (condition "${inPair} && A.Type == 'Track' && B.Type == 'Zone'")
  (constraint clearance (min ${PAIR.pourClearance}mm)))
(rule "no copper under a screw's head" (condition "A.Pad_Type == 'NPTH, mechanical' && A.memberOfFootprint('H*')")
  (constraint hole_clearance (min ${SCREW_CLEARANCE_MM}mm)))
(rule "planes carry no tracks" (layer inner) (constraint disallow track))
${lengths.join('\n')}
`;
}

function libraryTable(kind: 'sym' | 'fp', ids: string[], folder: string, extension: string): string {
  const rows = [...new Set(ids.map((id) => id.split(':')[0]))].sort().map((name) => {
    const uri = `\${${name === OWN_LIBRARY ? 'KIPRJMOD' : folder}}/${name}.${extension}`;
    return `  (lib (name "${name}") (type "KiCad") (uri "${uri}") (options "") (descr ""))\n`;
  });
  return `(${kind}_lib_table (version 7)\n${rows.join('')})\n`;
}

/** By their paths in the project's folder. */
export function projectFiles(board: RoutedBoard): Record<string, string> {
  const copper = routedCopper(board);
  addVias(board, copper);
  const parts = [...new Set(board.components.map(({ part }) => part))];
  const drawn = parts.filter(({ symbol }) => typeof symbol !== 'string');
  const symbols = drawn.map((part) => print(symbolOf(part)).replace(`${OWN_LIBRARY}:`, ''));
  const altered = parts.filter(({ raised }) => raised);
  return {
    [`${board.name}.kicad_pro`]: settings(board),
    [`${board.name}.kicad_dru`]: customRules(board),
    [`${board.name}.kicad_sch`]: schematicFile(board),
    [`${board.name}.kicad_pcb`]: boardFile(board, copper),
    [`${OWN_LIBRARY}.kicad_sym`]: `(kicad_symbol_lib (version 20241209) (generator "linecast")\n${symbols.join('\n')})\n`,
    ...Object.fromEntries(
      altered.map((part) => [
        `${footprintId(part).replace(':', '.pretty/')}.kicad_mod`,
        `${print(footprintOf(part))}\n`,
      ]),
    ),
    'sym-lib-table': libraryTable('sym', ['power:', ...parts.map(symbolId)], 'KICAD9_SYMBOL_DIR', 'kicad_sym'),
    'fp-lib-table': libraryTable('fp', parts.map(footprintId), 'KICAD9_FOOTPRINT_DIR', 'pretty'),
  };
}
