import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeCapture } from '../../tools/capture/describe.ts';
import { summarise } from '../../tools/capture/summary.ts';
import { InputError } from '../../tools/common/errors.ts';
import { LAYOUTS, layoutText } from './layouts.ts';
import { captureFiles } from './support.ts';
import { bin, bytesOf, dsview, isf, SALEAE, SIGNAL_TAP, sigrok, spiceRaw, trc, VCD, VIVADO } from './writers.ts';

const { read } = captureFiles();
const RUNS = {
  seed: Number(process.env.LINECAST_FUZZ_SEED ?? 53540),
  numRuns: Number(process.env.LINECAST_FUZZ_RUNS ?? 400),
};

const floats = Float32Array.of(1, 2, 3, 4);
const waveforms = [
  { label: '1', segment: 1, buffers: [[1, floats]] },
  { label: '1', segment: 2, buffers: [[1, floats]] },
  {
    type: 2,
    buffers: [
      [2, floats],
      [3, floats],
    ],
  },
  { type: 6, buffers: [[6, Uint8Array.of(0, 1, 2, 3)]] },
];
const members = { 'logic-1-1': Uint8Array.of(0, 1, 2, 3), 'analog-1-3-1': bytesOf(floats) };
const session = { unitsize: 2, probe1: 'a', probe2: 'b', analog3: 'c' };

const SEEDS = {
  CSV: Object.keys(LAYOUTS).map(layoutText),
  'logic CSV': [SALEAE, 'Time (s),DIO 0,D7-D0,Bus\n0,X,1,h0F\n1,1,200,h10\n2,0,3,X\n', 't,v\n0,1\n1,2\n0,3\n1,4\n'],
  'on-chip CSV': [VIVADO, SIGNAL_TAP],
  SPICE: [spiceRaw('ascii'), spiceRaw('double'), spiceRaw('ltspice')],
  DSView: [dsview({ 0: [[1, 2]], 3: [[3, 4]] }, 'probe0 = a\nprobe3 = b', 0)],
  VCD: [VCD],
  ISF: [isf({ points: 4 }, Buffer.of(1, 2, 3, 4)), isf({ points: 2, encoding: 'ASC', pairs: 'ENV' }, '1,2')],
  BIN: [bin('AG10', waveforms), bin('RG03', waveforms)],
  TRC: [
    trc([1, 2, 3, 4], {
      triggers: [
        [0, 0],
        [1, 0],
      ],
    }),
    trc([1, 2], { floor: [0, 1], little: false }),
  ],
  sigrok: [sigrok(session, members), sigrok(session, members, 0)],
};

const TOKENS = [
  ',',
  ';',
  '\t',
  ' ',
  '"',
  '\n',
  '\r',
  '#',
  '-',
  '.',
  '0',
  'X',
  'e999',
  '1e308',
  '-1',
  '0.5',
  '99999999999',
  '$end',
  '\0',
  '\xff\xff\xff\xff',
  '\xff\xff\xff\x7f',
  '\0\0\0\0',
];
const edit = fc.record({
  // Unbiased, so that edits fall all over the file rather than at its start.
  at: fc.noBias(fc.nat(1 << 20)),
  kind: fc.constantFrom('overwrite', 'overwrite', 'overwrite', 'insert', 'delete', 'cut'),
  bytes: fc.oneof(
    fc.constantFrom(...TOKENS).map((token) => Buffer.from(token, 'latin1')),
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
  ),
});

function apply(file, { at, kind, bytes }) {
  const start = at % (file.length + 1);
  const end = { overwrite: start + bytes.length, insert: start, delete: start + 4 * bytes.length, cut: file.length }[
    kind
  ];
  return Buffer.concat([
    file.subarray(0, start),
    ['delete', 'cut'].includes(kind) ? Buffer.alloc(0) : bytes,
    file.subarray(end),
  ]);
}

/** Whatever is read must be fit for the code that uses it. */
function expectSound(capture) {
  const summaries = summarise(capture.channels);
  expect(describeCapture(capture, summaries)).not.toMatch(/[^\P{Cc}\n]/u);
  expect(new Set(summaries.map(({ name }) => name)).size).toBe(summaries.length);
  for (const { start, end, interval, samples } of summaries) {
    expect(Number.isFinite(start ?? 0) && Number.isFinite(end ?? 0)).toBe(true);
    expect(interval === null || interval > 0).toBe(true);
    expect(samples === null || samples > 0).toBe(true);
  }
}

function expectReadOrRefused(file) {
  try {
    expectSound(read(file));
    return 'read';
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/\p{Cc}/u);
    return 'refused';
  }
}

test.each(Object.keys(SEEDS))('a damaged %s file is read soundly or refused', (family) => {
  const outcomes = new Set();
  const property = fc.property(
    fc.noBias(fc.constantFrom(...SEEDS[family])),
    fc.array(edit, { minLength: 1, maxLength: 3 }),
    (seed, edits) => {
      outcomes.add(expectReadOrRefused(edits.reduce(apply, Buffer.from(seed))));
    },
  );
  fc.assert(property, RUNS);
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
});

test("a sigrok session's settings may say anything", () => {
  const key = fc.constantFrom(
    'unitsize',
    'samplerate',
    'capturefile',
    'probe1',
    'probe17',
    'probe99999999999',
    'analog3',
    'analog4',
  );
  const value = fc.oneof(fc.constantFrom(...TOKENS, '1', '3', '4', '64', '1e-320'), fc.string());
  fc.assert(
    fc.property(
      fc.dictionary(key, value, { maxKeys: 2 }),
      (changes) => void expectReadOrRefused(sigrok({ ...session, ...changes }, members, 0)),
    ),
    RUNS,
  );
});

test.each(['ISF', 'BIN', 'TRC', 'sigrok'])('a %s file cut anywhere is refused', (family) => {
  const [file] = SEEDS[family];
  for (let length = 0; length < file.length; length++)
    expect(expectReadOrRefused(file.subarray(0, length))).toBe('refused');
});
