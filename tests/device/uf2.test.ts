import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toUf2, uf2ToFlash } from '../../tools/build/uf2/uf2.ts';
import { InputError } from '../../tools/common/errors.ts';
import { inertImage, MINIMUM_IMAGE_DEF, words } from './images.ts';

// Field offsets from the UF2 specification.
const FIELD = { flags: 8, address: 12, size: 16, number: 20, total: 24, family: 28, endMagic: 508 };
const good = Buffer.from(inertImage());

/** A copy with fields changed in one block, or in all of them. */
function edited(fields, only?: number) {
  const uf2 = Buffer.from(good);
  for (let block = 0; block < uf2.length / 512; block++) {
    if (only !== undefined && block !== only) continue;
    for (const [name, value] of Object.entries(fields)) uf2.writeUInt32LE(value, block * 512 + FIELD[name]);
  }
  return uf2;
}

const withMetadata = (offset, ...values) => toUf2([{ address: 0x10000000 + offset, bytes: words(...values) }]);
const same = (a, b) => Buffer.compare(a, b) === 0;

describe('toUf2', () => {
  it('sends each touched sector whole and in order, whatever the order of the sections', () => {
    const sections = [
      { address: 0x10040ffe, bytes: Uint8Array.of(1, 2, 3) },
      { address: 0x10000000, bytes: Uint8Array.of(9) },
    ];
    const uf2 = Buffer.from(toUf2(sections));
    expect(uf2.length).toBe(48 * 512);
    const header = (block) => [0, 4, 8, 12, 16, 20, 24, 28, 508].map((at) => uf2.readUInt32LE(block * 512 + at));
    expect(header(0)).toEqual([0x0a324655, 0x9e5d5157, 0x2000, 0x10000000, 256, 0, 48, 0xe48bff59, 0x0ab16f30]);
    expect(header(47).slice(3, 6)).toEqual([0x10041f00, 256, 47]);
    expect([...uf2.subarray(32 * 512 + 32, 32 * 512 + 34)]).toEqual([3, 0xff]);
    expect(same(uf2, toUf2(sections.toReversed()))).toBe(true);
  });

  it('refuses sections that overlap or pass the end of flash', () => {
    const bytes = new Uint8Array(8);
    expect(() => toUf2([0x10000000, 0x10000007].map((address) => ({ address, bytes })))).toThrow(/overlap/);
    expect(() => toUf2([{ address: 0x103ffffa, bytes }])).toThrow(/2 bytes too large/);
  });

  it('round-trips, leaving the rest of flash erased', () => {
    const place = fc.integer({ min: 0x200, max: (4 << 20) - 9000 });
    const property = fc.property(place, fc.uint8Array({ maxLength: 9000, size: 'max' }), (offset, bytes) => {
      const expected = Buffer.alloc(4 << 20, 0xff);
      expected.set(words(...MINIMUM_IMAGE_DEF));
      expected.set(bytes, offset);
      const start = { address: 0x10000000, bytes: words(...MINIMUM_IMAGE_DEF) };
      return same(uf2ToFlash(toUf2([start, { address: 0x10000000 + offset, bytes }])), expected);
    });
    fc.assert(property, { seed: 1, numRuns: 15 });
  });
});

describe('uf2ToFlash', () => {
  const erratumBlock = edited({ family: 0xe48bff57, address: 0x10ffff00, total: 2 }).subarray(0, 512);

  it.each([
    ["picotool's leading block", Buffer.concat([erratumBlock, good])],
    ['an RP2040 image in the same file', Buffer.concat([edited({ family: 0xe48bff56 }), good])],
    ['the absolute family', edited({ family: 0xe48bff57 })],
    ['blocks out of order', Buffer.concat([good.subarray(2048), good.subarray(0, 2048)])],
  ])('accepts %s', (_, uf2) => {
    expect(same(uf2ToFlash(uf2), uf2ToFlash(good))).toBe(true);
  });

  it("follows a loop of two blocks, as in the SDK's images", () => {
    const imageDef = [0xffffded3, 0x10210142, 0x1ff, 20, 0xab123579];
    const ignored = [0xffffded3, 0x1fe, 0x1ff, -20, 0xab123579];
    expect(uf2ToFlash(withMetadata(0, ...imageDef, ...ignored))[0]).toBe(0xd3);
    expect(() => uf2ToFlash(withMetadata(0, ...imageDef))).toThrow(/no valid image definition/);
  });

  it.each([
    [/is empty/, Buffer.alloc(0)],
    [/is not a UF2 file/, Buffer.from('\x7fELF'.repeat(128))],
    [/middle of a block/, good.subarray(0, 1000)],
    [/has 15 of its 16 blocks/, good.subarray(0, -512)],
    [/no UF2 block at byte 1,536/, edited({ endMagic: 0 }, 3)],
    [/is for RP2040, not/, edited({ family: 0xe48bff56 })],
    [/is for RP2350 RISC-V, not/, edited({ family: 0xe48bff5a })],
    [/names no chip family/, edited({ flags: 0 })],
    [/mixes the families/, Buffer.concat([good, edited({ family: 0xe48bff5a })])],
    [/block of 128 bytes/, edited({ size: 128 }, 2)],
    [/not a flash image/, edited({ address: 0x20000000 }, 0)],
    [/too large/, edited({ address: 0x10400000 }, 15)],
    [/256-byte boundary/, edited({ address: 0x10002004 }, 15)],
    [/overlap at 0x10000100/, edited({ address: 0x10000100 }, 5)],
    [/two blocks numbered 1/, edited({ number: 1 }, 5)],
    [/block 16 of 16/, edited({ number: 16 }, 5)],
    [/both 16 and 17/, edited({ total: 17 }, 5)],
    [/no valid image definition/, withMetadata(4096, ...MINIMUM_IMAGE_DEF)],
    [/no valid image definition/, withMetadata(0, ...MINIMUM_IMAGE_DEF.with(2, 0x2ff))],
    [/not for an RP2350 Arm secure/, withMetadata(0, ...MINIMUM_IMAGE_DEF.with(1, 0x11010142))],
  ])('refuses with %s', (message, uf2) => {
    const load = () => uf2ToFlash(uf2, 'x.uf2');
    expect(load).toThrow(InputError);
    expect(load).toThrow(message);
    expect(load).toThrow(/^x\.uf2 /);
  });
});
