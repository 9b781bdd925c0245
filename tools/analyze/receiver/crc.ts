// BT.1120 and SMPTE 292 (line CRC); SMPTE RP 165 (EDH); AES3 (channel status). All run least significant bit first.

function crcTable(reflectedPolynomial: number, stepBits: number): Int32Array {
  return Int32Array.from({ length: 1 << stepBits }, (_, value) => {
    let crc = value;
    for (let bit = 0; bit < stepBits; bit++) crc = (crc >>> 1) ^ (crc & 1 ? reflectedPolynomial : 0);
    return crc;
  });
}

/** x^18 + x^5 + x^4 + 1 */
const LINE = crcTable(0x23000, 10);
/** x^16 + x^12 + x^5 + 1 */
const FIELD = crcTable(0x8408, 10);
/** x^8 + x^4 + x^3 + x^2 + 1 */
const STATUS = crcTable(0xb8, 8);

/** Advances one CRC-18 over all the words, or two over alternate words, as `crcs` has one entry or two. */
export function advanceLineCrcs(crcs: Int32Array, words: Uint16Array, from: number, to: number): void {
  let first = crcs[0];
  if (crcs.length === 1) {
    for (let at = from; at < to; at++) first = (first >>> 10) ^ LINE[(first ^ words[at]) & 0x3ff];
  } else {
    let second = crcs[1];
    for (let at = from; at < to; at += 2) {
      first = (first >>> 10) ^ LINE[(first ^ words[at]) & 0x3ff];
      second = (second >>> 10) ^ LINE[(second ^ words[at + 1]) & 0x3ff];
    }
    crcs[1] = second;
  }
  crcs[0] = first;
}

/** Advances both EDH CRCs at once, which costs little more than one. 3FC-3FF count as 3FF, as 8-bit equipment needs. */
export function advanceFieldCrcs(crcs: Int32Array, words: Uint16Array, from: number, to: number): void {
  let first = crcs[0];
  let second = crcs[1];
  for (let at = from; at < to; at++) {
    const word = words[at] >= 0x3fc ? 0x3ff : words[at];
    first = (first >>> 10) ^ FIELD[(first ^ word) & 0x3ff];
    second = (second >>> 10) ^ FIELD[(second ^ word) & 0x3ff];
  }
  crcs[0] = first;
  crcs[1] = second;
}

export function channelStatusCrc(bytes: Uint8Array): number {
  return bytes.reduce((crc, byte) => STATUS[crc ^ byte], 0xff);
}
