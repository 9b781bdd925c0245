/** Whether the bytes are well-formed UTF-8 with no control characters. */
export function isPrintable(address: usize, length: i32): bool {
  let due = 0;
  for (let index = 0; index < length; index++) {
    const byte = i32(load<u8>(address + index));
    const continues = (byte & 0xc0) === 0x80;
    if (continues !== due > 0 || byte < 0x20 || byte === 0x7f || (byte & 0xfe) === 0xc0 || byte > 0xf4) return false;
    due = continues ? due - 1 : i32(byte >= 0xc0) + i32(byte >= 0xe0) + i32(byte >= 0xf0);
  }
  return due === 0;
}
