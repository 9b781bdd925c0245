// The bus from a GPIO to the ADV7513, in ngspice, at the shortest and longest tracks that the layout's rules allow.
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { GPIO_PAD } from '../../../board/circuits/carrier/pico.ts';
import { CLOCK, COMPONENTS, LUMA } from '../../../board/circuits/hdmi/circuit.ts';
import { BUS_TRACK_MM } from '../../../board/circuits/hdmi/track-lengths.ts';
import { resample, runSpice } from '../../../tools/circuits/carrier/ngspice.ts';
import { packagePath } from '../../../tools/common/paths.ts';

/** ADV7513 data sheet, pages 3 and 5. It measures its times at 0.9 V; these tests use the whole band between the levels. */
const CHIP = { lowV: 0.7, highV: 1.35, highestV: 3.5, lowestV: -0.3, setUpNs: 1.8, holdNs: 1.3, picofarads: 1.5 };
const [BUFFER_PICOFARADS, BUFFER_HIGH_V] = [7.5, 2];
const HALF_PERIOD_NS = 1e3 / 74.25 / 2;
const SKEW_NS = GPIO_PAD.skew.max * 1e9;
/** A 0.15 mm track over the plane, by atlc. */
const TRACK = { ohms: 70, nsPerMm: 0.006 };
/** The RP2350's data sheet gives neither, so these are assumed to bracket its pads at 8 mA. */
const DRIVERS = [
  { ohms: 20, edgeNs: 0.7 },
  { ohms: 60, edgeNs: 2 },
];
const STEP_NS = 0.01;

const seriesOhms = ({ resistor }) =>
  Number.parseFloat(COMPONENTS.find(({ ref }) => ref === resistor).part.value.replace('R', '.'));

/** One line's elements. It rises at 2 ns, and falls half a period later. Each branch ends at a buffer. */
function line(name, driver, ohms, totalMm, branchesMm, extraPicofarads = 0) {
  const track = (part, from, to, mm) => `T${name}${part} ${from} 0 ${to} 0 Z0=${TRACK.ohms} TD=${mm * TRACK.nsPerMm}n`;
  const [edge, lastMm] = [driver.edgeNs, 18];
  const firstMm = totalMm - lastMm - branchesMm.reduce((sum, mm) => sum + mm);
  return [
    `V${name} ${name}0 0 PULSE(0 3.3 ${2 - edge / 2}n ${edge}n ${edge}n ${HALF_PERIOD_NS - edge}n 100n)`,
    `R${name}pad ${name}0 ${name}1 ${driver.ohms}`,
    `C${name}pad ${name}1 0 4p`,
    `L${name}socket ${name}1 ${name}2 15n`,
    `R${name} ${name}2 ${name}3 ${ohms}`,
    track('first', `${name}3`, `${name}tap`, firstMm),
    track('last', `${name}tap`, name, lastMm),
    `C${name} ${name} 0 ${CHIP.picofarads}p`,
    ...branchesMm.flatMap((mm, index) => [
      track(index, `${name}tap`, `${name}b${index}`, mm),
      `C${name}b${index} ${name}b${index} 0 ${BUFFER_PICOFARADS + extraPicofarads}p`,
    ]),
  ];
}

/** When a line first leaves its old level and last enters its new one, after the driver's edge, for each of its edges. */
function edges(volts) {
  const half = Math.round(HALF_PERIOD_NS / STEP_NS);
  const [rising, falling] = [volts.slice(0, half), volts.slice(half, 2 * half)];
  const ns = (index) => index * STEP_NS - 1;
  return [
    { leaves: ns(rising.findIndex((v) => v > CHIP.lowV)), settles: ns(rising.findLastIndex((v) => v < CHIP.highV)) },
    { leaves: ns(falling.findIndex((v) => v < CHIP.highV)), settles: ns(falling.findLastIndex((v) => v > CHIP.lowV)) },
  ];
}

/** Whether a line changes direction at a level at which the chip or a buffer might switch. */
function turnsBack(volts) {
  const isTurn = (v, index) => (v - volts[index - 1]) * (volts[index + 1] - v) < 0;
  return volts.some((v, index) => v > CHIP.lowV && v < BUFFER_HIGH_V && isTurn(v, index));
}

async function simulate({
  dataOhms = seriesOhms(LUMA[0]),
  clockOhms = seriesOhms(CLOCK),
  extraPicofarads = 0,
  drivers = DRIVERS,
} = {}) {
  const result = { setUpNs: Infinity, holdNs: Infinity, highestV: 0, lowestV: 0, clockTurnsBack: false };
  for (const driver of drivers) {
    const deck = ['min', 'max'].flatMap((end) => [
      ...line(`d${end}`, driver, dataOhms, BUS_TRACK_MM.data[end], [10], extraPicofarads),
      ...line(`k${end}`, driver, clockOhms, BUS_TRACK_MM.clock[end], [8, 17], extraPicofarads),
    ]);
    const vectors = await runSpice(['bus', ...deck, `.tran ${STEP_NS}n 15n`, '.end'].join('\n'));
    const waves = (...names) => names.map((name) => resample(vectors, `v(${name})`, 1e-9, STEP_NS * 1e-9, 1380));
    const [data, clocks] = [waves('dmin', 'dmax'), waves('kmin', 'kmax')];
    for (const [rise] of clocks.map(edges)) {
      for (const change of data.flatMap(edges)) {
        const room = HALF_PERIOD_NS - SKEW_NS;
        result.setUpNs = Math.min(result.setUpNs, room + rise.leaves - change.settles - CHIP.setUpNs);
        result.holdNs = Math.min(result.holdNs, room + change.leaves - rise.settles - CHIP.holdNs);
      }
    }
    result.clockTurnsBack ||= [...clocks, ...waves('kminb0', 'kminb1', 'kmaxb0', 'kmaxb1')].some(turnsBack);
    result.highestV = Math.max(result.highestV, ...data.flat(), ...clocks.flat());
    result.lowestV = Math.min(result.lowestV, ...data.flat(), ...clocks.flat());
  }
  return result;
}

let board;
beforeAll(async () => {
  board = await simulate();
});

test('set-up and hold are met at 74.25 MHz, with the worst skew of the GPIO pins', () => {
  expect(board.setUpNs).toBeGreaterThan(0.5);
  expect(board.holdNs).toBeGreaterThan(0.5);
});

test('no input overshoots its range', () => {
  expect(board.highestV).toBeLessThan(CHIP.highestV);
  expect(board.lowestV).toBeGreaterThan(CHIP.lowestV);
});

test('the branches to the buffers put no ledge on the clock', () => {
  expect(board.clockTurnsBack).toBe(false);
  expect(turnsBack([0, 1.2, 1.1, 3.3])).toBe(true);
});

test('the reference page gives these figures', () => {
  const page = readFileSync(packagePath('docs/reference/hdmi-board.md'), 'utf8');
  expect(page).toContain(`| Set-up | 1.8 ns | ${board.setUpNs.toFixed(1)} ns to spare |`);
  expect(page).toContain(`| Hold | 1.3 ns | ${board.holdNs.toFixed(1)} ns to spare |`);
  expect(page).toContain(`| ${board.lowestV.toFixed(2)} to ${board.highestV.toFixed(2)} V |`);
});

test('with 33 Ω the inputs would overshoot, and with a cable in place of a buffer set-up would fail', async () => {
  const [strong, weak] = DRIVERS;
  expect((await simulate({ dataOhms: 33, clockOhms: 33, drivers: [strong] })).highestV).toBeGreaterThan(CHIP.highestV);
  expect((await simulate({ extraPicofarads: 15, drivers: [weak] })).setUpNs).toBeLessThan(0);
});
