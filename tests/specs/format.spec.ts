import { fvOfLine, lineOfRow, rowOfLine } from '../../firmware/common/video/format';
import { formatAt } from './formats';

const INTERLACED = 0;
const PROGRESSIVE = 1;

describe('interlaced lines (Table 8)', () => {
  it('have F and V right on all 625', () => {
    for (let line = 1; line <= 625; line++) {
      const isBlanking = line <= 22 || (line >= 311 && line <= 335) || line >= 624;
      expect(fvOfLine(formatAt(INTERLACED), line)).toBe((line >= 313 ? 2 : 0) + (isBlanking ? 1 : 0));
    }
  });

  it('weave the first field above the second, and end a 540-row picture on 292 and 605', () => {
    const pairs: StaticArray<i32> = [0, 23, 1, 336, 538, 292, 539, 605, 575, 623];
    for (let at = 0; at < pairs.length; at += 2) {
      expect(lineOfRow(formatAt(INTERLACED), pairs[at])).toBe(pairs[at + 1]);
      expect(rowOfLine(formatAt(INTERLACED), pairs[at + 1])).toBe(pairs[at]);
    }
  });
});

describe('progressive lines (Table 9)', () => {
  it('have V = 0 from 46 to 621, and never F', () => {
    for (let line = 1; line <= 625; line++) {
      expect(fvOfLine(formatAt(PROGRESSIVE), line)).toBe(line >= 46 && line <= 621 ? 0 : 1);
    }
  });

  it('start the strip on 586', () => {
    expect(lineOfRow(formatAt(PROGRESSIVE), 540)).toBe(586);
  });
});
