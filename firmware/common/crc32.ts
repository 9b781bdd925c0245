/** What four steps of the polynomial EDB88320 add, for each value of the low four bits. */
const NIBBLE_STEPS: usize = memory.data<u32>([
  0x00000000, 0x1db71064, 0x3b6e20c8, 0x26d930ac, 0x76dc4190, 0x6b6b51f4, 0x4db26158, 0x5005713c, 0xedb88320,
  0xf00f9344, 0xd6d6a3e8, 0xcb61b38c, 0x9b64c2b0, 0x86d3d2d4, 0xa00ae278, 0xbdbdf21c,
]);
/** What `crc32` gives for any data that is followed by its own CRC, low byte first. */
export const CRC32_RESIDUE: u32 = 0x2144df1c;

/** The CRC-32 of zlib and Ethernet. */
export function crc32(address: usize, length: i32): u32 {
  let crc: u32 = 0xffffffff;
  for (let index = 0; index < length; index++) {
    crc ^= load<u8>(address + index);
    crc = (crc >> 4) ^ load<u32>(NIBBLE_STEPS + 4 * (crc & 15));
    crc = (crc >> 4) ^ load<u32>(NIBBLE_STEPS + 4 * (crc & 15));
  }
  return ~crc;
}
