// What a board house and an assembler need, from a checked project. Dates are taken out, so that two builds are the same.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import type { RoutedBoard } from '../../../board/circuits/routed/board.ts';
import { kicadCli } from './kicad.ts';
import { billOfMaterials, csv, netlistText } from './lists.ts';
import { type Files, gerberZipName } from './shipped.ts';

const GERBER_LAYERS = 'F.Cu,In1.Cu,In2.Cu,B.Cu,F.Mask,B.Mask,F.Paste,F.SilkS,B.SilkS,Edge.Cuts';
const DATED_LINE = /^.*(CreationDate|Created by KiCad|DRILL file \{).*\n/gm;

function gerberZip({ name }: RoutedBoard, folder: string): Uint8Array {
  // Without X2 attributes, older viewers and board houses read the files too.
  const options = `--use-drill-file-origin --no-x2 --no-netlist -l ${GERBER_LAYERS}`;
  kicadCli(folder, `pcb export gerbers ${options} -o gerbers/ ${name}.kicad_pcb`);
  kicadCli(folder, `pcb export drill --drill-origin plot --excellon-separate-th -o gerbers/ ${name}.kicad_pcb`);
  const names = readdirSync(join(folder, 'gerbers')).filter((each) => !each.endsWith('.gbrjob'));
  const undated = (each: string) =>
    Buffer.from(readFileSync(join(folder, 'gerbers', each), 'utf8').replace(DATED_LINE, ''));
  return zipSync(Object.fromEntries(names.sort().map((each) => [each, undated(each)])), {
    mtime: new Date(2000, 0, 1),
  });
}

/** The parts that a machine places, in the columns that JLCPCB reads: millimetres from the bottom left corner. */
function placements({ name }: RoutedBoard, folder: string): string[][] {
  kicadCli(
    folder,
    `pcb export pos --format csv --units mm --smd-only --use-drill-file-origin -o pos.csv ${name}.kicad_pcb`,
  );
  const [, ...lines] = readFileSync(join(folder, 'pos.csv'), 'utf8').trim().split('\n');
  return lines.map((line) => {
    const [ref, , , x, y, degrees, side] = line.replaceAll('"', '').split(',');
    return [ref, Number(x).toFixed(3), Number(y).toFixed(3), side, String((Number(degrees) + 360) % 360)];
  });
}

function pdf(folder: string, command: string): Uint8Array {
  kicadCli(folder, command.replace('pdf', 'pdf -o plot.pdf'));
  const text = readFileSync(join(folder, 'plot.pdf'), 'latin1');
  // A PDF indexes its contents by offset, so the date gives way to as many spaces.
  return Buffer.from(
    text.replace(/\/CreationDate \(.*?\)/, (date) => ' '.repeat(date.length)),
    'latin1',
  );
}

export function fabricationFiles(board: RoutedBoard, folder: string): Files {
  const bought = board.components.filter(({ part }) => part.buy.length > 0).map(({ ref }) => ref);
  const placed = placements(board, folder).filter(([ref]) => bought.includes(ref));
  const assemblyLayers = '--mode-single --black-and-white --sketch-pads-on-fab-layers -l F.Fab,Edge.Cuts';
  return {
    [gerberZipName(board)]: gerberZip(board, folder),
    'bom.csv': Buffer.from(billOfMaterials(board)),
    'assembly-bom.csv': Buffer.from(billOfMaterials(board, (ref) => placed.some((row) => row[0] === ref))),
    'placement.csv': Buffer.from(csv([['Designator', 'Mid X', 'Mid Y', 'Layer', 'Rotation'], ...placed])),
    'netlist.txt': Buffer.from(netlistText(board)),
    'schematic.pdf': pdf(folder, `sch export pdf --no-background-color ${board.name}.kicad_sch`),
    'assembly.pdf': pdf(folder, `pcb export pdf ${assemblyLayers} ${board.name}.kicad_pcb`),
  };
}
