// SMPTE 259M and 292: words least significant bit first, scrambled by x^9 + x^4 + 1, then NRZI (x + 1).
// In a file the first bit on the wire is b0 of the first byte.

const WORD_BITS = 10;
/** Only a timing code has this many zeros in a row. */
const SYNC_ZEROS = 20;
/** The ones before them, in the doubled form. */
const SYNC_ONES = 20;
/** A whole timing code must be in hand before the words ahead of it are let go. */
const HELD_BITS = 80;

export class Serialiser {
  /** The last nine scrambled bits, the oldest in b0. */
  private history = 0;
  private level = 0;
  private pending = 0;
  private pendingBits = 0;

  encode(words: Uint16Array): Uint8Array {
    const bytes = new Uint8Array((this.pendingBits + WORD_BITS * words.length) >> 3);
    let { history, level, pending, pendingBits } = this;
    let filled = 0;
    for (let at = 0; at < words.length; at++) {
      // The nearer tap is five bits back, so five bits can be scrambled at once.
      const low = (words[at] ^ history ^ (history >> 4)) & 31;
      history = (history >> 5) | (low << 4);
      const high = ((words[at] >> 5) ^ history ^ (history >> 4)) & 31;
      history = (history >> 5) | (high << 4);
      let line = (low | (high << 5)) ^ level;
      for (let shift = 1; shift < WORD_BITS; shift *= 2) line ^= line << shift;
      level = (line >> 9) & 1;
      pending |= (line & 0x3ff) << pendingBits;
      for (pendingBits += WORD_BITS; pendingBits >= 8; pendingBits -= 8, pending >>= 8) bytes[filled++] = pending;
    }
    Object.assign(this, { history, level, pending, pendingBits });
    return bytes;
  }

  /** The last bits, padded to a byte. */
  finish(): Uint8Array {
    return Uint8Array.from(this.pendingBits > 0 ? [this.pending] : []);
  }
}

/** Takes either polarity and any start, and finds the word boundary again at each timing code. */
export class Deserialiser {
  private history = 0;
  private level = 0;
  /** Descrambled bits that are not yet words, from bit `position` on. */
  private held = new Uint8Array(0);
  private position = 0;

  decode(bytes: Uint8Array): Uint16Array {
    const bits = new Uint8Array(this.held.length + bytes.length);
    bits.set(this.held);
    let { history, level } = this;
    for (let at = 0, filled = this.held.length; at < bytes.length; at++) {
      const scrambled = (bytes[at] ^ ((bytes[at] << 1) | level)) & 0xff;
      const run = history | (scrambled << 9);
      bits[filled++] = scrambled ^ (run >> 4) ^ run;
      history = run >> 8;
      level = bytes[at] >> 7;
    }
    Object.assign(this, { history, level });
    return this.cutWords(bits, 8 * bits.length - HELD_BITS);
  }

  finish(): Uint16Array {
    return this.cutWords(this.held, 8 * this.held.length);
  }

  private cutWords(bits: Uint8Array, endBit: number): Uint16Array {
    const words = new Uint16Array(bits.length);
    let { position } = this;
    let count = 0;
    const cutTo = (limit: number): void => {
      for (; position + WORD_BITS <= limit; position += WORD_BITS) {
        const at = position >> 3;
        words[count++] = ((bits[at] | (bits[at + 1] << 8) | (bits[at + 2] << 16)) >> (position & 7)) & 0x3ff;
      }
    };
    for (const zerosStart of syncPoints(bits)) {
      const boundary = zerosStart - SYNC_ONES;
      if (boundary < position || (boundary - position) % WORD_BITS === 0) continue;
      cutTo(boundary);
      position = boundary;
    }
    cutTo(endBit);
    this.held = bits.slice(position >> 3);
    this.position = position & 7;
    return words.subarray(0, count);
  }
}

/** The first bit of each run of zeros that is long enough to be a timing code's. */
function* syncPoints(bits: Uint8Array): Generator<number> {
  for (let at = bits.indexOf(0, 1); at > 0; at = bits.indexOf(0, at)) {
    const start = 8 * (at - 1) + 32 - Math.clz32(bits[at - 1]);
    while (bits[at] === 0) at++;
    const trailing = at < bits.length ? 31 - Math.clz32(bits[at] & -bits[at]) : 0;
    if (8 * at + trailing - start >= SYNC_ZEROS && start > 0) yield start;
  }
}
