// Ancillary packets for the reference transmitter: BT.1364, SMPTE ST 12, 272M, 299M, 352 and RP 165.

export interface Raster {
  samples: number;
  width: number;
  lines: number;
  rate: number;
  /** The first and last line of the second field. */
  second?: number[];
  active: number[][];
  switching: number[];
  /** On the 20-bit bus. */
  wide?: boolean;
  id: number[];
}

export interface Packet {
  words: number[];
  space?: 'hanc' | 'vanc';
  stream?: 'multiplex' | 'y' | 'c';
}

export interface Audio {
  groups: number;
  bits?: number;
  /** The 24-bit value of a sample. Channels count from 0. */
  sample: (index: number, channel: number) => number;
}

function oddOnes(value: number) {
  let odd = 0;
  for (let rest = value; rest; rest >>>= 1) odd ^= rest & 1;
  return odd;
}

export function nineBits(value: number) {
  return (value & 0x1ff) | (value & 0x100 ? 0 : 0x200);
}

export function byteWord(value: number) {
  return nineBits((value & 0xff) | (oddOnes(value & 0xff) << 8));
}

/** A reflected CRC over 10-bit words. The EDH polynomial takes 3FC-3FF as 3FF. */
export function crc(polynomial: number, start: number, words: ArrayLike<number>, from: number, to: number, step = 1) {
  let value = start;
  for (let at = from; at < to; at += step) {
    value ^= polynomial === 0x8408 && words[at] >= 0x3fc ? 0x3ff : words[at];
    for (let bit = 0; bit < 10; bit++) value = (value >>> 1) ^ (-(value & 1) & polynomial);
  }
  return value;
}

/** A packet around user data words that are ten bits already. */
export function rawPacket(did: number, sdid: number, data: number[]) {
  const body = [...[did, sdid, data.length].map(byteWord), ...data];
  return [0, 0x3ff, 0x3ff, ...body, nineBits(body.reduce((sum, word) => sum + (word & 0x1ff), 0))];
}

export function packet(did: number, sdid: number, bytes: number[]) {
  return rawPacket(did, sdid, bytes.map(byteWord));
}

export function payloadIdPacket(bytes: number[]) {
  return packet(0x41, 0x01, bytes);
}

export function edhPacket(picture: number, full: number, valid: boolean) {
  const crcBytes = (value: number) => [
    (value & 63) << 2,
    ((value >> 6) & 63) << 2,
    ((value >> 12) << 2) | (valid ? 0x80 : 0),
  ];
  return packet(0xf4, 0, [...crcBytes(picture), ...crcBytes(full), ...Array(10).fill(0)]);
}

function nextLabel([hours, minutes, seconds, frames]: number[], rate: number, drop: boolean) {
  if (frames + 1 < rate) return [hours, minutes, seconds, frames + 1];
  if (seconds < 59) return [hours, minutes, seconds + 1, 0];
  if (minutes < 59) return [hours, minutes + 1, 0, drop && (minutes + 1) % 10 ? rate / 15 : 0];
  return [(hours + 1) % 24, 0, 0, 0];
}

/** The time code `elapsed` frames after `start`, whose frames count at the full rate. */
export function timeCodePacket(start: string, elapsed: number, rate: number) {
  const drop = start.includes(';');
  let label = start.split(/[:;]/).map(Number);
  for (let frame = 0; frame < elapsed; frame++) label = nextLabel(label, rate, drop);
  const share = { 50: 2, 60: 2, 100: 4 }[rate] ?? 1;
  const subFrame = label[3] % share;
  const parts = [Math.floor(label[3] / share), label[2], label[1], label[0]];
  const nibbles = parts.flatMap((part) => [part % 10, 0, Math.floor(part / 10), 0]);
  const setBit = (bit: number, value: number) => {
    nibbles[bit >> 2] |= value << (bit & 3);
  };
  setBit(10, Number(drop));
  if (share === 2) setBit(rate === 50 ? 59 : 27, subFrame);
  if (share === 4) setBit(59, subFrame >> 1);
  if (share === 4) setBit(11, subFrame & 1);
  const distributed = share === 4 ? 0x2480 : 0;
  const bytes = nibbles.map((nibble, index) => (nibble << 4) | (((distributed >> index) & 1) << 3));
  return packet(0x60, share === 4 ? 0x61 : 0x60, bytes);
}

/** Professional, 48 kHz, stereo, 24 bits, and the CRC of those bytes. */
const CHANNEL_STATUS = [0x85, 0x02, 0x2c, ...Array(20).fill(0), 0x6d];

function statusBit(index: number) {
  return (CHANNEL_STATUS[(index % 192) >> 3] >> (index % 8)) & 1;
}

/** The three words of one 20-bit sample. */
export function sdSample(value: number, channel: number, z: number, c: number) {
  const bits = z | (channel << 1) | ((value & 0xfffff) << 3) | (c << 25);
  return [0, 9, 18].map((shift) => nineBits((bits | (oddOnes(bits) << 26)) >> shift));
}

/** One 24-bit sample of four channels. `c` has the status bit of each. */
export function hdAudioPacket(
  group: number,
  block: number,
  phase: number,
  delayed: number,
  values: number[],
  z: number,
  c: number[],
) {
  const bytes = [phase & 0xff, ((phase >> 8) & 15) | (delayed << 4) | ((phase >> 12) << 5)];
  for (const [channel, value] of values.entries()) {
    const parity = oddOnes(value & 0xffffff) ^ c[channel];
    const last = ((value >> 20) & 15) | (c[channel] << 6) | (parity << 7);
    bytes.push(((value & 15) << 4) | (channel % 2 ? 0 : z << 3), (value >> 4) & 0xff, (value >> 12) & 0xff, last);
  }
  // Long division by x^6 + x^5 + x^3 + x^2 + x + 1, on all eight bit planes at once.
  const dividend = [0, 0xff, 0xff, 0xe7 - group, block, 24, ...bytes, 0, 0, 0, 0, 0, 0];
  for (let at = 0; at < 24; at++) for (const offset of [1, 3, 4, 5, 6]) dividend[at + offset] ^= dividend[at];
  return packet(0xe7 - group, block, [...bytes, ...dividend.slice(24)]);
}

/** Returns (frame, line) => that line's packets. Call it for every line, in order. */
export function audioPackets(raster: Raster, { groups, bits = 20, sample }: Audio) {
  const clocksPerSample = (raster.samples * raster.lines * raster.rate) / 48000;
  const channels = [0, 1, 2, 3];
  let sent = 0;
  let blocks = 0;

  function hdPackets(index: number, lineIndex: number): Packet[] {
    // Sample 0 is taken one line before the stream starts, so that every frame carries its full share.
    const clock = Math.floor(index * clocksPerSample);
    const delayed = lineIndex - Math.floor(clock / raster.samples);
    return Array.from({ length: groups }, (_, group) => {
      const values = channels.map((channel) => sample(index, 4 * group + channel));
      const status = channels.map(() => statusBit(index));
      const z = Number(index % 192 === 0);
      return {
        stream: 'c',
        words: hdAudioPacket(group, (index % 255) + 1, clock % raster.samples, delayed, values, z, status),
      };
    });
  }

  function sdPackets(indices: number[]) {
    const block = (blocks++ % 255) + 1;
    return Array.from({ length: groups }, (_, group) => {
      const value = (index: number, channel: number) => sample(index, 4 * group + channel);
      const data = indices.flatMap((index) =>
        channels.flatMap((channel) =>
          sdSample(value(index, channel) >> 4, channel, Number(index % 192 === 0), statusBit(index)),
        ),
      );
      const lowBits = indices.flatMap((index) =>
        [0, 1].map((pair) =>
          nineBits((value(index, 2 * pair) & 15) | ((value(index, 2 * pair + 1) & 15) << 4) | (pair << 8)),
        ),
      );
      const extended = bits === 24 ? [{ words: rawPacket(0xfe - 2 * group, block, lowBits) }] : [];
      return [{ words: rawPacket(0xff - 2 * group, block, data) }, ...extended];
    }).flat();
  }

  return (frame: number, line: number): Packet[] => {
    if (raster.switching.includes(line - 1)) return [];
    const lineIndex = frame * raster.lines + line - 1;
    const indices: number[] = [];
    while (sent * clocksPerSample < (lineIndex + 1) * raster.samples - 1e-6) indices.push(sent++);
    if (raster.wide) return indices.flatMap((index) => hdPackets(index, lineIndex));
    return indices.length > 0 ? sdPackets(indices) : [];
  };
}
