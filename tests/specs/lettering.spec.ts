import { CHARACTER_BYTES, INKS_BYTES, Lettering, layOutText, mixInks } from '../../firmware/common/text/lettering';
import { cellWord } from '../../firmware/common/video/cells';

const ROOM: i32 = 8;
const COLUMNS: usize = memory.data((ROOM + 1) * CHARACTER_BYTES, 4);
const KEPT: usize = memory.data(ROOM * CHARACTER_BYTES, 4);
const BYTES: usize = memory.data(16);
const INKS: usize = memory.data(INKS_BYTES, 4);
const CELLS: usize = memory.data(16, 4);

function layOut(bytes: i32[]): i32 {
  for (let index = 0; index < bytes.length; index++) store<u8>(BYTES + index, bytes[index]);
  return layOutText(COLUMNS, ROOM, BYTES, bytes.length);
}

function picture(row: i32): string {
  let text = '';
  for (let column = 0; column < 6; column++) text += (i32(load<u16>(COLUMNS + 2 * column)) >> row) & 1 ? '#' : '.';
  return text;
}

function samples(pixelSamples: i32, isHard: bool): i32[] {
  const lettering = changetype<Lettering>(memory.data(offsetof<Lettering>(), 4));
  mixInks(INKS, 940, isHard);
  store<u16>(COLUMNS, 4);
  store<u16>(COLUMNS, 3, 2);
  store<u16>(COLUMNS, 4, 4);
  lettering.columns = COLUMNS;
  lettering.columnCount = 3;
  lettering.pixelSamples = pixelSamples;
  lettering.left = 2;
  lettering.inks = INKS;
  lettering.drawRow(CELLS, 4, 2);
  const codes: i32[] = [];
  for (let x = 0; x < 12; x++) codes.push(cellWord(load<u32>(CELLS + 4 * (x / 3)), x % 3));
  return codes;
}

describe('lettering', () => {
  it('gives a character one place, however many bytes it has', () => {
    expect(layOut([0x41, 0xc3, 0xa9, 0xd0, 0x81, 0xe2, 0x80, 0x93, 0xf0, 0x9f, 0x98, 0x80])).toBe(5 * 6);
  });

  it('gives the numero sign two places', () => {
    expect(layOut([0xe2, 0x84, 0x96])).toBe(2 * 6);
  });

  it('has the dots of a capital IO', () => {
    layOut([0xd0, 0x81]);
    expect(picture(0)).toStrictEqual('.#.#..');
    expect(picture(2)).toStrictEqual('#####.');
  });

  it('shows a box for a character beyond 16 bits, and not the one in its low bits', () => {
    layOut([0xf0, 0x90, 0x81, 0x81]);
    expect(picture(2)).toStrictEqual('#####.');
    expect(picture(6)).toStrictEqual('#...#.');
  });

  it('keeps a text that just fits, and ends a longer one in an ellipsis inside its room', () => {
    layOut([65, 65, 65, 65, 65, 65, 0xe2, 0x80, 0xa6]);
    memory.copy(KEPT, COLUMNS, ROOM * CHARACTER_BYTES);
    expect(layOut([65, 65, 65, 65, 65, 65, 65, 65])).toBe(ROOM * 6);
    expect(memory.compare(KEPT, COLUMNS, ROOM * CHARACTER_BYTES)).not.toBe(0);
    expect(layOut([65, 65, 65, 65, 65, 65, 65, 65, 65])).toBe(ROOM * 6);
    expect(memory.compare(KEPT, COLUMNS, ROOM * CHARACTER_BYTES)).toBe(0);
    expect(load<u64>(COLUMNS + ROOM * CHARACTER_BYTES)).toBe(0);
  });

  it('draws hard and shaped pixels of any width', () => {
    expect(samples(3, true)).toStrictEqual([64, 64, 940, 940, 940, 64, 64, 64, 940, 940, 940, 64]);
    expect(samples(3, false)).toStrictEqual([64, 283, 721, 940, 721, 283, 64, 283, 721, 940, 721, 283]);
    expect(samples(2, true)).toStrictEqual([64, 64, 940, 940, 64, 64, 940, 940, 64, 64, 64, 64]);
  });
});
