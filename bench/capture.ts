// CPU time and peak memory of `linecast inspect` on generated captures. Needs `npm run build`.
import { statSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { OutputFile, writeWhole } from '../tools/common/files.ts';
import { costOf, inScratchFolder, type Section } from './support.ts';

const BLOCK_ROWS = 50_000;
/** Four frames of 625p100, or 40 ms of any format at 74.25 MHz. */
const BUS_CLOCKS = 2_970_000;
const CLOCK_HZ = 74.25e6;
const DATA_WIRES = 20;
const LIMITS = { seconds: 10, megabytes: 500 };

export function writeRows(path: string, header: string, rows: number, row: (index: number) => string): void {
  const file = new OutputFile(path);
  file.write(header);
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    file.write(Array.from({ length: Math.min(BLOCK_ROWS, rows - first) }, (_, offset) => row(first + offset)).join(''));
  }
  file.commit();
}

function writeScopeCsv(path: string, rows: number, channels: number): void {
  const levels = Array.from({ length: 997 }, (_, phase) => `,${(0.4 * Math.sin(phase / 10) - 1.29).toExponential(6)}`);
  const cells = levels.map((level) => level.repeat(channels));
  const header = `TIME${Array.from({ length: channels }, (_, index) => `,CH${index + 1}`).join('')}\n`;
  writeRows(path, header, rows, (row) => `${(row * 2e-10 - 1e-3).toExponential(9)}${cells[row % cells.length]}\n`);
}

/** Twenty wires of noise, the clock and its complement, after `half` half periods. */
function busState(half: number): number {
  return (Math.imul(half >> 1, 0x9e3779b1) >>> (32 - DATA_WIRES)) | ((half & 1 ? 1 : 2) << DATA_WIRES);
}

const WIRES = Array.from({ length: DATA_WIRES + 2 }, (_, bit) => bit);

function writeBusVcd(path: string): void {
  const code = (bit: number): string => String.fromCharCode(65 + bit);
  const header = `$timescale 1 ps $end\n${WIRES.map((bit) => `$var wire 1 ${code(bit)} D${bit} $end\n`).join('')}$enddefinitions $end\n`;
  writeRows(path, header, 2 * BUS_CLOCKS, (half) => {
    const state = busState(half);
    const changed = half === 0 ? -1 : state ^ busState(half - 1);
    let text = `#${Math.round((half * 0.5e12) / CLOCK_HZ)}\n`;
    for (const bit of WIRES) if ((changed >> bit) & 1) text += `${(state >> bit) & 1}${code(bit)}\n`;
    return text;
  });
}

function writeBusCsv(path: string): void {
  const halves = Array.from({ length: 2048 }, (_, bits) =>
    WIRES.slice(0, 11)
      .map((bit) => `,${(bits >> bit) & 1}`)
      .join(''),
  );
  writeRows(path, `Time [s]${WIRES.map((bit) => `,D${bit}`).join('')}\n`, 2 * BUS_CLOCKS, (half) => {
    const state = busState(half);
    return `${((half * 0.5) / CLOCK_HZ).toFixed(9)}${halves[state & 2047]}${halves[state >> 11]}\n`;
  });
}

function writeBusSession(path: string): void {
  const rateHz = 500e6;
  const chunkSamples = 1_000_000;
  const probes = WIRES.map((bit) => `probe${bit + 1}=D${bit}\n`).join('');
  const members: Record<string, Uint8Array> = {
    metadata: strToU8(`[device 1]\ncapturefile=logic-1\nsamplerate=500 MHz\nunitsize=4\n${probes}`),
  };
  for (let chunk = 0; chunk * chunkSamples < (BUS_CLOCKS * rateHz) / CLOCK_HZ; chunk++) {
    const samples = new Uint32Array(chunkSamples).map((_, at) =>
      busState(Math.floor(((chunk * chunkSamples + at) * 2 * CLOCK_HZ) / rateHz)),
    );
    members[`logic-1-${chunk + 1}`] = new Uint8Array(samples.buffer);
  }
  writeWhole(path, zipSync(members, { level: 1 }));
}

const CASES: [string, (path: string) => void][] = [
  ['CSV, 2.5 million rows of 2 channels', (path) => writeScopeCsv(path, 2.5e6, 2)],
  ['CSV, 5 million rows of 2 channels', (path) => writeScopeCsv(path, 5e6, 2)],
  ['CSV, 10 million rows of 2 channels', (path) => writeScopeCsv(path, 10e6, 2)],
  ['CSV, 10 million rows of 4 channels', (path) => writeScopeCsv(path, 10e6, 4)],
  ['VCD, 40 ms of 22 wires at 74.25 MHz', writeBusVcd],
  ['Saleae CSV, the same', writeBusCsv],
  ['sigrok at 500 MS/s, the same', writeBusSession],
];

/** The first three rows show the growth with length. */
export function benchCapture(): Promise<Section> {
  return inScratchFolder((scratch) => {
    const misses: string[] = [];
    const rows = CASES.map(([name, write]) => {
      const path = scratch('capture');
      write(path);
      const { cpuSeconds, peakMegabytes } = costOf('inspect', path);
      if (cpuSeconds >= LIMITS.seconds || peakMegabytes >= LIMITS.megabytes)
        misses.push(`${name}: too slow or too large`);
      return [name, Math.round(statSync(path).size / 1e6), cpuSeconds.toFixed(1), Math.round(peakMegabytes)];
    });
    return { title: 'linecast inspect', columns: ['File', 'MB', 'CPU seconds', 'Peak MB'], rows, misses };
  });
}
