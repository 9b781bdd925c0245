import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { PINS } from '../../../board/chip/pins.ts';
import { PICO } from '../../../board/circuits/carrier/pico.ts';
import { packagePath } from '../../../tools/common/paths.ts';

const page = readFileSync(packagePath('docs/reference/composite-encoder.md'), 'utf8');

it("wires the encoder to the pin map's top eight bits and clock A", () => {
  const row = (signal, gpio, name) => {
    const { number } = PICO.pins.find((pin) => pin.name === `GP${gpio}`);
    return new RegExp(`^\\| ${signal} \\| GP${gpio} \\| ${number} \\| \\d+ \\| ${name} \\|$`, 'm');
  };
  for (let bit = 2; bit < 10; bit++) expect(page).toMatch(row(`D${bit}`, PINS.data + bit, `P${bit - 2}`));
  expect(page).toMatch(row('Clock A', PINS.clockA, 'CLKIN'));
});

it.each([4_433_618.75, 315e6 / 88])('gives the register bytes for a subcarrier of %d Hz', (hz) => {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(Math.round((hz / 27e6) * 2 ** 32));
  expect(page).toContain([...bytes].map((byte) => `0x${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(' '));
});
