/** The value of a hex digit in either case; 16 for any other byte. */
export function digitValue(byte: i32): i32 {
  if (u32(byte - 0x30) < 10) return byte - 0x30;
  return u32((byte | 0x20) - 0x61) < 6 ? (byte | 0x20) - 0x57 : 16;
}

/** Turns `count` pairs of hex digits into bytes. Returns false at anything else. */
export function decodeHex(to: usize, from: usize, count: i32): bool {
  for (let index = 0; index < count; index++) {
    const high = digitValue(load<u8>(from + 2 * index));
    const low = digitValue(load<u8>(from + 2 * index, 1));
    if ((high | low) >= 16) return false;
    store<u8>(to + index, (high << 4) | low);
  }
  return true;
}
