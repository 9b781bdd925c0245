// How the cost of each kind of file grows: at its usual size, at ten times that, and past the limit. Needs `npm run build`.
import { statSync, truncateSync } from 'node:fs';
import { strToU8, zipSync } from 'fflate';
import { makeStream } from '../tests/support/stream.ts';
import { openInput } from '../tools/analyze/input/open.ts';
import { LIMITS } from '../tools/capture/limits.ts';
import { OutputFile, writeWhole } from '../tools/common/files.ts';
import { writeRows } from './capture.ts';
import { costOf, inScratchFolder, milliseconds, type Section } from './support.ts';

/** Ten times the file may cost this many times as much, which leaves room for the noise of measuring. */
const MOST_GROWTH = 12;
const REFUSAL_SECONDS = 1;
/** The deepest buffer that Vivado's ILA and Signal Tap offer. */
const ON_CHIP_SAMPLES = 131_072;
const BITS = [9, 8, 7, 6, 5, 4, 3, 2, 1, 0];
const SPICE_TRACES = 8;

const frame = makeStream({ format: '576i50' });
const wordAt = (clock: number): number => frame[clock % frame.length];
const HEX = Array.from({ length: 1024 }, (_, word) => word.toString(16).padStart(3, '0'));

function writeVivado(path: string, samples: number): void {
  const header =
    'Sample in Buffer,Sample in Window,TRIGGER,vid[9:0],count[31:0]\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,UNSIGNED\n';
  writeRows(path, header, samples, (row) => `${row},${row},0,${HEX[wordAt(row)]},${row}\n`);
}

function writeSignalTap(path: string, samples: number): void {
  const members = BITS.map((bit) => `vid[${bit}]`).join(', ');
  const cells = HEX.map((digits, word) => `${digits}, ${BITS.map((bit) => (word >> bit) & 1).join(', ')}`);
  const header = `Groups:\nvid[9..0] =, ${members},  hex\n\nData:\ntime unit: ns, vid[9..0], ${members}, \n`;
  writeRows(path, header, samples, (row) => `${row}, ${cells[wordAt(row)]}, \n`);
}

function writeWordList(path: string, words: number): void {
  writeRows(path, '// 0x00000000\n', words, (row) => `${HEX[wordAt(row)]}\n`);
}

/** Sixteen samples in each clock, which is two bytes of each wire. */
function writeDsview(path: string, samples: number): void {
  const names = [...BITS.map((bit) => `probe${bit} = D${bit}`), 'probe10 = CLK'].join('\n');
  const members: Record<string, Uint8Array> = { header: strToU8(`[header]\nsamplerate = 432 MHz\n${names}\n`) };
  const blockBytes = 1 << 21;
  for (let first = 0; first < samples / 8; first += blockBytes) {
    for (let wire = 0; wire <= 10; wire++) {
      const level = (at: number): number => (wire === 10 ? at : wordAt(at >> 1) >> wire) & 1;
      const bytes = new Uint8Array(Math.min(blockBytes, samples / 8 - first));
      members[`L-${wire}/${first / blockBytes}`] = bytes.map((_, at) => 255 * level(first + at));
    }
  }
  writeWhole(path, zipSync(members, { level: 1 }));
}

function spiceHeader(points: number, form: string): string {
  const traces = Array.from({ length: SPICE_TRACES }, (_, index) => `\t${index + 1}\tv(${index})\tvoltage\n`).join('');
  return `Title: bench\nPlotname: Transient Analysis\nFlags: real\nNo. Variables: ${SPICE_TRACES + 1}\nNo. Points: ${points}\nVariables:\n\t0\ttime\ttime\n${traces}${form}:\n`;
}

function writeSpiceAscii(path: string, points: number): void {
  const values = HEX.map((_, word) => `\t${(word / 1000).toExponential(15)}\n`.repeat(SPICE_TRACES));
  writeRows(
    path,
    spiceHeader(points, 'Values'),
    points,
    (row) => `${row}\t${(row * 1e-11).toExponential(15)}\n${values[wordAt(row)]}`,
  );
}

function writeSpiceBinary(path: string, points: number): void {
  const fields = SPICE_TRACES + 1;
  const values = new Float64Array(points * fields).map((_, at) =>
    at % fields ? wordAt(at) / 1000 : (at / fields) * 1e-11,
  );
  const file = new OutputFile(path);
  file.write(spiceHeader(points, 'Binary'));
  file.write(new Uint8Array(values.buffer));
  file.commit();
}

const CASES: [name: string, command: string, usual: number, write: (path: string, size: number) => void][] = [
  ['Vivado ILA CSV, samples', 'analyze', ON_CHIP_SAMPLES, writeVivado],
  ['Signal Tap CSV, samples', 'analyze', ON_CHIP_SAMPLES, writeSignalTap],
  ['Hexadecimal words', 'analyze', frame.length, writeWordList],
  ['DSView session, samples', 'analyze', 10e6, writeDsview],
  ['SPICE ASCII, points of 8 traces', 'inspect', 100_000, writeSpiceAscii],
  ['SPICE binary, the same', 'inspect', 100_000, writeSpiceBinary],
];

/** Lengthens the file past the limit with a hole, and gives the CPU time that its refusal takes. */
function refusalSeconds(path: string): number {
  truncateSync(path, LIMITS.fileBytes + 1);
  const before = process.cpuUsage();
  try {
    openInput(path);
  } catch (error) {
    const { user, system } = process.cpuUsage(before);
    if (String(error).includes('the limit is')) return (user + system) / 1e6;
  }
  return Number.POSITIVE_INFINITY;
}

export function benchReaders(): Promise<Section> {
  return inScratchFolder((scratch) => {
    const misses: string[] = [];
    const rows = CASES.map(([name, command, usual, write], index) => {
      const paths = [scratch(`usual-${index}`), scratch(`large-${index}`)];
      const [small, large] = [usual, 10 * usual].map((size, at) => {
        write(paths[at], size);
        return { ...costOf(command, paths[at]), megabytes: statSync(paths[at]).size / 1e6 };
      });
      const refusal = refusalSeconds(paths[1]);
      if (large.cpuSeconds > MOST_GROWTH * small.cpuSeconds || large.peakMegabytes > MOST_GROWTH * small.peakMegabytes)
        misses.push(`${name}: the cost grows faster than the file`);
      if (refusal > REFUSAL_SECONDS) misses.push(`${name}: no quick refusal past the limit`);
      const both = (key: 'megabytes' | 'cpuSeconds' | 'peakMegabytes', digits: number): string =>
        `${small[key].toFixed(digits)}, ${large[key].toFixed(digits)}`;
      return [
        name,
        command,
        usual.toLocaleString('en'),
        both('megabytes', 1),
        both('cpuSeconds', 1),
        both('peakMegabytes', 0),
        milliseconds(refusal),
      ];
    });
    const columns = ['File', 'Command', 'Usual size', 'MB', 'CPU seconds', 'Peak MB', 'Refusal'];
    return { title: 'Files of the usual size, and of ten times that', columns, rows, misses };
  });
}
