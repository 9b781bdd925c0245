import { Colour, parseColour } from '../../firmware/common/text/colour-text';
import { Scanner, Text } from '../../firmware/common/text/text';

const text = Text.over(memory.data(48, 4), 48);
const scanner = changetype<Scanner>(memory.data(offsetof<Scanner>(), 4));
const colour = changetype<Colour>(memory.data(offsetof<Colour>(), 4));

/** Whether it is in codes, then its three parts; empty if it is refused. */
function parsed(source: string): i32[] {
  if (!parseColour(scanner.start(text.clear().put(source)), colour)) return [];
  return [i32(colour.isCodes), colour.first, colour.second, colour.third];
}

describe('a colour', () => {
  it('has a name', () => {
    expect(parsed('Yellow')).toStrictEqual([0, 10000, 10000, 0]);
    expect(parsed('cyan')).toStrictEqual([0, 0, 10000, 10000]);
    expect(parsed('grey')).toStrictEqual([0, 5000, 5000, 5000]);
  });

  it('is in percent, hex or codes', () => {
    expect(parsed('100, 7.5 ,0.25')).toStrictEqual([0, 10000, 750, 25]);
    expect(parsed('#FF8000')).toStrictEqual([0, 10000, 5020, 0]);
    expect(parsed('YCbCr:4,512,1019')).toStrictEqual([1, 4, 512, 1019]);
  });

  it('is refused when malformed or out of range', () => {
    const bad = ['', 'pink', '1,2', '1,2,3,4', '100.01,0,0', '-1,0,0', '5.,0,0', '1.234,0,0', '#fff', '#ff00000'];
    for (let index = 0; index < bad.length; index++) expect(parsed(bad[index])).toHaveLength(0, bad[index]);
    expect(parsed('ycbcr:3,512,512')).toHaveLength(0);
    expect(parsed('ycbcr:64,512,1020')).toHaveLength(0);
    expect(parsed('y:64,512,512')).toHaveLength(0);
  });
});
