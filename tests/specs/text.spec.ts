import { NO_TIMECODE, parseTimecode, TimecodePart, timecodePart } from '../../firmware/common/ancillary/timecode';
import { Scanner, Text } from '../../firmware/common/text/text';
import { isPrintable } from '../../firmware/common/text/utf8';

const text = Text.over(memory.data(40, 4), 40);
const part = Text.over(memory.data(16, 4), 16);
const scanner = changetype<Scanner>(memory.data(8, 4));

function printable(bytes: Text): bool {
  return isPrintable(bytes.bytes, bytes.length);
}

function scanning(source: string): Scanner {
  return scanner.start(text.clear().put(source));
}

describe('text', () => {
  it('finds whole words in a list, whatever their case', () => {
    expect(text.clear().put('BARS').positionIn('bars100 bar bars')).toBe(2);
    expect(text.clear().put('bars1').positionIn('bars100 bars')).toBe(-1);
    expect(text.clear().positionIn('on off')).toBe(-1);
  });

  it('drops what does not fit', () => {
    expect(part.clear().put('0123456789').length).toBe(8);
  });

  it('is printable only as whole UTF-8 without controls', () => {
    expect(printable(text.clear().byte(0xd0).byte(0x81))).toBe(true);
    expect(printable(text.clear().byte(0xd0))).toBe(false);
    expect(printable(text.clear().byte(0x81))).toBe(false);
    expect(printable(text.clear().put('a').byte(0))).toBe(false);
  });

  it('scans a word and then the rest', () => {
    expect(scanning('  set  a b  ').word(part).is('set')).toBe(true);
    expect(scanner.rest(part).length).toBe(3);
  });
});

describe('time code', () => {
  it('counts frames since midnight', () => {
    const count = parseTimecode(scanning('23:59:58:99'), 100);
    expect(count).toBe(8639899);
    expect(timecodePart(count, TimecodePart.Hours, 100)).toBe(23);
    expect(timecodePart(count, TimecodePart.Seconds, 100)).toBe(58);
  });

  it('refuses a part that is missing, extra or out of range', () => {
    expect(parseTimecode(scanning('10:00:00:25'), 25)).toBe(NO_TIMECODE);
    expect(parseTimecode(scanning('24:00:00:00'), 25)).toBe(NO_TIMECODE);
    expect(parseTimecode(scanning('10:00:00'), 25)).toBe(NO_TIMECODE);
    expect(parseTimecode(scanning('10:00:00:001'), 25)).toBe(NO_TIMECODE);
  });
});
