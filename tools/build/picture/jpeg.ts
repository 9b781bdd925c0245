const START_OF_SCAN = 0xda;

/** A JPEG without the spare bytes that some cameras leave between the segments of its header. Other files pass as they are. */
export function withoutSpareBytes(bytes: Buffer): Buffer {
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) return bytes;
  const parts = [bytes.subarray(0, 2)];
  let spare = 0;
  for (let at = 2; at + 4 <= bytes.length; ) {
    if (bytes[at] !== 0xff || bytes[at + 1] < 0xc0 || bytes[at + 1] === 0xff) {
      at++;
      spare++;
    } else if (bytes[at + 1] === START_OF_SCAN) {
      return spare > 0 ? Buffer.concat([...parts, bytes.subarray(at)]) : bytes;
    } else {
      const end = at + 2 + bytes.readUInt16BE(at + 2);
      parts.push(bytes.subarray(at, end));
      at = end;
    }
  }
  return bytes;
}
