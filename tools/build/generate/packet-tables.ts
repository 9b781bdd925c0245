// BT.1364: the word that carries a byte, with its even parity in bit 8 and the inverse of that in bit 9.

export function byteWords(): number[] {
  return Array.from({ length: 256 }, (_, byte) => {
    const ones = [...byte.toString(2)].filter((bit) => bit === '1').length;
    return byte | (ones % 2 ? 0x100 : 0x200);
  });
}
