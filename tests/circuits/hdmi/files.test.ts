// The files that a user orders from, as `linecast board hdmi` writes them on a computer without KiCad.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { HDMI_BOARD } from '../../../board/circuits/hdmi/board.ts';
import { child, children, parse, unquoted } from '../../../tools/circuits/pcb/sexpr.ts';
import { areFrom, shippedFiles } from '../../../tools/circuits/pcb/shipped.ts';
import { packagePath } from '../../../tools/common/paths.ts';
import { linecast, scratchFolder } from '../../support/cli.ts';

const scratch = scratchFolder();
const read = (name) => readFileSync(scratch('hdmi', name), 'utf8');
const rowsOf = (name) =>
  read(name)
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.match(/("[^"]*"|[^,]*)(?:,|$)/g).map((cell) => cell.replace(/,$|"/g, '')));

let run;
/** The net on each pad of the KiCad board, by reference and pad number. */
let pads;

beforeAll(() => {
  const args = [packagePath('dist/linecast.js'), 'board', 'hdmi', '-o', scratch('hdmi')];
  run = spawnSync(process.execPath, args, { encoding: 'utf8', env: { PATH: scratch() } });
  pads = Object.fromEntries(
    children(parse(read('hdmi.kicad_pcb')), 'footprint').map((footprint) => [
      unquoted(children(footprint, 'property').find(([, name]) => name === '"Reference"')[2]),
      Object.fromEntries(children(footprint, 'pad').map((pad) => [unquoted(pad[1]), child(pad, 'net')[2]])),
    ]),
  );
});

/** The net at the far end of the one resistor that is on this net. */
function throughResistor(net) {
  const found = Object.entries(pads).filter(([ref, nets]) => /^R/.test(ref) && Object.values(nets).includes(net));
  expect(found).toHaveLength(1);
  return Object.values(found[0][1]).find((other) => other !== net);
}

// The Pico's header pins for bits 0 to 9 of each bus (GP2 to GP21), and for the clock (GP26).
const [PICO_Y, PICO_C, PICO_CLOCK] = [
  [4, 5, 6, 7, 9, 10, 11, 12, 14, 15],
  [16, 17, 19, 20, 21, 22, 24, 25, 26, 27],
  31,
];

test('it writes the project and the Gerbers, and says that KiCad did not make them just now', () => {
  expect(run).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/come with linecast.*KiCad 9 is not installed/),
  });
  expect(run.stdout).toMatch(/has not been built/);
  expect(run.stdout).not.toMatch(/PASS/);
  expect(readdirSync(scratch('hdmi'))).toEqual(
    expect.arrayContaining(['hdmi.kicad_pro', 'hdmi.kicad_sch', 'hdmi-gerbers.zip', 'schematic.pdf', 'render.png']),
  );
  const extensions = readdirSync(scratch('hdmi', 'gerbers')).map((name) => name.split('.')[1]);
  expect(extensions.sort().join(' ')).toBe('drl drl g1 g2 gbl gbo gbs gm1 gtl gto gtp gts');
});

test('the files were built from the present data, and a moved part would show', () => {
  const files = shippedFiles(HDMI_BOARD);
  expect(areFrom(HDMI_BOARD, files), 'build them again: see docs/internals/boards.md').toBe(true);
  const moved = structuredClone(HDMI_BOARD);
  moved.layout.placements.R3.at[0] += 0.1;
  expect(areFrom(moved, files)).toBe(false);
});

test('each GPIO reaches the pin of the ADV7513 that its manuals give', () => {
  // Y on D2, D3 and D8 to D15; C on D6, D7 and D16 to D23 (hardware guide, pages 16 and 22). Then the clock and S/PDIF.
  const chipPins = [60, 59, 54, 52, 50, 49, 48, 47, 46, 45, 56, 55, 44, 43, 42, 41, 40, 39, 38, 37, 53, 3];
  const driven = [...PICO_Y, ...PICO_C, PICO_CLOCK, 29].map((pin) => throughResistor(pads.A1[pin]));
  expect(driven).toEqual(chipPins.map((pin) => pads.U1[pin]));
  expect([pads.U1[35], pads.U1[36]]).toEqual([pads.A1[32], pads.A1[34]]);
  for (const pin of [2, 4, 5, 6, 7, 8, 9, 10, 30, 32, 57, 58, 61, 62, 63, 64, 65])
    expect(pads.U1[pin], `${pin}`).toBe('"GND"');
  expect([14, 22].map((pin) => throughResistor(pads.U1[pin]))).toEqual(['"GND"', '"GND"']);
});

test("the pairs, DDC and hot plug reach the socket's pins, each past a clamp", () => {
  const socketPins = { 27: 1, 26: 3, 24: 4, 23: 6, 21: 7, 20: 9, 18: 10, 17: 12, 33: 15, 34: 16, 16: 19 };
  const clamped = ['U4', 'U5', 'U6'].flatMap((ref) => [1, 2, 4, 5].map((pin) => pads[ref][pin]));
  for (const [chipPin, socketPin] of Object.entries(socketPins)) {
    expect(pads.J1[socketPin], `pin ${socketPin}`).toBe(pads.U1[chipPin]);
    expect(clamped).toContain(pads.J1[socketPin]);
  }
});

test.for([
  ['J2', 'U2', PICO_Y],
  ['J3', 'U3', PICO_C],
])('%s has the clock on pin 3, and then bits 9 to 0 on the odd pins', ([header, buffer, picoPins]) => {
  const sources = [3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23].map((pin) => {
    const output = Object.keys(pads[buffer]).find((each) => pads[buffer][each] === throughResistor(pads[header][pin]));
    // A channel's two pins face each other (its data sheet, page 3).
    return throughResistor(pads[buffer][49 - Number(output)]);
  });
  expect(sources).toEqual([PICO_CLOCK, ...picoPins.toReversed()].map((pin) => pads.A1[pin]));
});

test('the parts cost under $45, and the assembler is given a part number and a place for each that it fits', () => {
  const bought = rowsOf('bom.csv');
  const dollars = bought.reduce((sum, row) => sum + Number(row[9]), 0);
  expect(dollars).toBeLessThan(45);
  expect(readFileSync(packagePath('docs/reference/hdmi-board.md'), 'utf8')).toContain(`**$${dollars.toFixed(2)}**`);
  for (const row of bought) expect(row[5] && row[6], row[1]).toBeTruthy();

  const refsOf = (rows) => [...new Set(rows.flatMap((row) => row[1].split(',')))].sort();
  const placed = rowsOf('placement.csv')
    .map(([ref]) => ref)
    .sort();
  expect(refsOf(rowsOf('assembly-bom.csv'))).toEqual(placed);
  expect(refsOf(bought).filter((ref) => !placed.includes(ref))).toEqual(['A1', 'J2', 'J3', 'J4']);
});

test('an unknown board, and a folder that is a file, are refused', () => {
  expect(linecast('board', 'vga')).toMatchObject({ status: 2, stderr: expect.stringMatching(/choices are hdmi/) });
  writeFileSync(scratch('taken'), 'mine');
  expect(linecast('board', 'hdmi', '-o', scratch('taken'))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is a file/),
  });
  expect(readFileSync(scratch('taken'), 'utf8')).toBe('mine');
});
