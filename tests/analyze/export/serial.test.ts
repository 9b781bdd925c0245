import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyzeWords } from '../../../tools/analyze/receiver/index.ts';
import { Deserialiser, Serialiser } from '../../../tools/analyze/serial-link.ts';
import { makeStream, streamLayout } from '../../support/stream.ts';

const bitsOf = (values, width) =>
  [...values].flatMap((value) => Array.from({ length: width }, (_, bit) => (value >> bit) & 1));

function bytesOf(bits) {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (const [at, bit] of bits.entries()) bytes[at >> 3] |= bit << (at & 7);
  return bytes;
}

/** The standard's definition, a bit at a time. */
function wireBits(words) {
  const scrambled = [];
  let level = 0;
  return bitsOf(words, 10).map((bit, at) => {
    scrambled[at] = bit ^ (scrambled[at - 5] ?? 0) ^ (scrambled[at - 9] ?? 0);
    level ^= scrambled[at];
    return level;
  });
}

function inPieces(coder, method, input, piece) {
  const output = [];
  for (let at = 0; at < input.length; at += piece) output.push([...coder[method](input.subarray(at, at + piece))]);
  return [...output, [...coder.finish()]].flat();
}

test('a timing code from the zero state', () => {
  const bytes = new Serialiser().encode(Uint16Array.of(0x3ff, 0, 0, 0x274));
  expect(bitsOf(bytes, 8)).toEqual(bitsOf([0x1f5, 0x055, 0x128, 0x291], 10));
});

test('any words, in any pieces, match the definition and come back', () => {
  const someWords = fc.uint16Array({ min: 4, max: 0x3fb, maxLength: 200 });
  fc.assert(
    fc.property(someWords, fc.integer({ min: 1, max: 50 }), (words, piece) => {
      const bytes = Uint8Array.from(inPieces(new Serialiser(), 'encode', words, piece));
      expect(bytes).toEqual(bytesOf(wireBits(words)));
      expect(inPieces(new Deserialiser(), 'decode', bytes, piece)).toEqual([...words]);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test.each(['625i50', '625p100'])('%s decodes from any bit, in either polarity, and after a lost bit', (format) => {
  const { at } = streamLayout({ format });
  const bits = wireBits(makeStream({ format, audio: true }).subarray(at(50, 2000), at(55, 900)));
  const analyze = (sent) => analyzeWords(Uint16Array.from(inPieces(new Deserialiser(), 'decode', bytesOf(sent), 77)));
  for (let skipped = 0; skipped < 10; skipped++) {
    expect(analyze(bits.slice(skipped).map((bit) => bit ^ (skipped & 1)))).toMatchObject({ pass: true, lines: 4 });
  }
  expect(analyze(bits.toSpliced(40_000, 1))).toMatchObject({ lines: 4, errors: [{ code: 'line-length', line: 52 }] });
});
