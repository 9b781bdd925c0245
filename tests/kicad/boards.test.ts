import { expect, test } from 'vitest';
import { ROUTED_BOARDS } from '../../board/circuits/boards.ts';
import { HDMI_SOCKET, PICO_2 } from '../../board/circuits/hdmi/parts.ts';
import { PAIR } from '../../board/circuits/routed/process.ts';
import { buildBoard } from '../../tools/circuits/pcb/build.ts';
import { librarySymbol } from '../../tools/circuits/pcb/library.ts';
import { shippedFiles } from '../../tools/circuits/pcb/shipped.ts';
import { pinEnds } from '../../tools/circuits/pcb/symbols.ts';
import { scratchFolder } from '../support/cli.ts';
import { requireProgram } from '../support/programs.ts';
import { differentialOhms } from './impedance.ts';

const scratch = scratchFolder();

test.for(ROUTED_BOARDS)('$name has no finding, and its files in the repository are current', async (board, context) => {
  requireProgram(context, 'kicad-cli');
  const { files, findings } = await buildBoard(board);
  expect(findings).toEqual([]);
  const shipped = shippedFiles(board);
  expect(Object.keys(shipped).sort()).toEqual(Object.keys(files).sort());
  const stale = Object.keys(files).filter((name) => !Buffer.from(files[name]).equals(shipped[name]));
  expect(stale, 'build them again: see docs/internals/boards.md').toEqual([]);
});

test('the pairs are 100 Ω, and wider tracks would not be', (context) => {
  requireProgram(context, 'atlc');
  expect(Math.abs(differentialOhms(PAIR, scratch()) - PAIR.ohms)).toBeLessThan(2);
  expect(differentialOhms({ ...PAIR, width: 0.3 }, scratch())).toBeLessThan(90);
});

test.for([
  [PICO_2, 'MCU_Module:RaspberryPi_Pico', (name) => name.replace(/^GPIO(\d+).*/, 'GP$1')],
  [HDMI_SOCKET, 'Connector:HDMI_A', (name) => name.replace(/(D\d|CK)S$/, '$1_SHIELD').replace(/^SH$/, 'SHELL')],
])("%#: a pin-out that has no data sheet agrees with KiCad's symbol", ([part, id, ourName], context) => {
  requireProgram(context, 'kicad-cli');
  const theirs = pinEnds(librarySymbol(id)).map(({ number, name }) => [number, ourName(name)]);
  expect(Object.fromEntries(part.pins.map(({ number, name }) => [number, name]))).toEqual(Object.fromEntries(theirs));
});
