import { cellsFor, cellWord, isShort, packCells } from '../../firmware/common/video/cells';
import { legalCode, lineNumberHigh, lineNumberLow, timingWord } from '../../firmware/common/video/words';

describe('timing words (Table 11)', () => {
  it('carry F, V and H with their protection bits', () => {
    const words: StaticArray<u32> = [0x200, 0x274, 0x2ac, 0x2d8, 0x31c, 0x368, 0x3b0, 0x3c4];
    for (let fvh = 0; fvh < 8; fvh++) expect(timingWord(fvh >> 1, (fvh & 1) === 1)).toBe(words[fvh]);
  });
});

describe('line numbers', () => {
  it('split into seven and four bits', () => {
    const cases: StaticArray<u32> = [
      1, 0x204, 0x200, 64, 0x100, 0x200, 313, 0x2e4, 0x208, 625, 0x1c4, 0x210, 1125, 0x194, 0x220,
    ];
    for (let at = 0; at < cases.length; at += 3) {
      expect(lineNumberLow(cases[at])).toBe(cases[at + 1]);
      expect(lineNumberHigh(cases[at])).toBe(cases[at + 2]);
    }
  });
});

describe('video codes', () => {
  it('stay clear of the reserved ones', () => {
    expect(legalCode(-70)).toBe(4);
    expect(legalCode(3)).toBe(4);
    expect(legalCode(512)).toBe(512);
    expect(legalCode(1020)).toBe(1019);
  });
});

describe('cells', () => {
  it('hold any number of words from two up, in order', () => {
    const words = memory.data<u16>([1, 2, 3, 4, 5, 6, 7, 1023]);
    const cells = memory.data(12, 4);
    for (let count = 2; count <= 8; count++) {
      packCells(cells, words, 2, count);
      let taken = 0;
      for (let index = 0; index < cellsFor(count); index++) {
        const cell = load<u32>(cells + 4 * index);
        for (let word = 0; word < 3; word += isShort(cell) ? 2 : 1) {
          expect(cellWord(cell, word)).toBe(load<u16>(words + 2 * taken++));
        }
      }
      expect(taken).toBe(count);
    }
  });
});
