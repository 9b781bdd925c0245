// A list of words as `$writememh`, `$writememb` and `$fdisplay` write it: IEEE 1364, clause 17.2.9.
import { InputError } from '../common/errors.ts';
import { quoted } from './limits.ts';
import { CR, LF, type Source } from './source.ts';

const [SPACE, SLASH, STAR, HASH, AT, UNDERSCORE, ZERO, LOWER_X] = Buffer.from(' /*#@_0x');
const BYTE_ORDER_MARK = /^(?:\xef\xbb\xbf)+/;
const COMMENTS = /\/\/.*|#.*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** Whether the start of a text is words. Several in a line must be of one length, which a table's columns are not. */
export function isWordList(text: string): boolean {
  const lines = text.replace(COMMENTS, ' ').split(/[\r\n]+/);
  const rows = lines.map((line) => line.match(/\S+/g)?.filter((word) => !/^@[\da-f]+$/i.test(word)) ?? []);
  // The last word may be cut off where the start of the file ends.
  const words = rows.flat().slice(0, -1);
  if (words.length === 0 || !words.every((word) => /^[\da-fxzu_]+$/i.test(word))) return false;
  if (rows.some((row) => row.length > 1)) return words.every(({ length }) => length > 1 && length === words[0].length);
  return words.some(({ length }) => length > 1) || /[a-fx]/i.test(words.join(''));
}

/** Moves through the words of a list, past its comments and addresses. A word is `bytes` from `start` to `end`. */
export class WordList {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  line = 1;
  /** An address or a `0x` has been met. */
  hasHexMark = false;
  private at = 0;
  private inComment = false;
  private unterminated = false;
  private isPrefixed = false;
  private hasWords = false;
  /** That of the next word. The first address may be any. */
  private address = 0;
  private readonly blocks;

  constructor(source: Source) {
    this.blocks = source.textBlocks();
  }

  /** The file ends in this word, with no line break. */
  get mayBeCut(): boolean {
    return this.unterminated && this.at === this.bytes.length - 1;
  }

  next(): boolean {
    while (this.toWord()) {
      const { bytes } = this;
      let { at } = this;
      this.start = at;
      // Underscores are dropped by moving the digits after them up.
      let end = at;
      do {
        if (bytes[at] !== UNDERSCORE) bytes[end++] = bytes[at];
      } while (bytes[++at] > SPACE && bytes[at] !== SLASH);
      this.at = at;
      this.end = end;
      if (bytes[this.start] === AT) {
        this.takeAddress();
        continue;
      }
      if (bytes[this.start] === ZERO && bytes[this.start + 1] === LOWER_X) this.takePrefix();
      this.address++;
      this.hasWords = true;
      return true;
    }
    return false;
  }

  failure(problem: string): InputError {
    return new InputError(`line ${this.line}: ${quoted(this.bytes.toString('utf8', this.start, this.end))} ${problem}`);
  }

  /** `0x4` is also ten bits of which four are unknown, so `0x` is a prefix only if the first word has it. */
  private takePrefix(): void {
    if (!this.hasWords) this.isPrefixed = /^0x[\da-f]{2,}$/i.test(this.bytes.toString('latin1', this.start, this.end));
    this.hasHexMark ||= this.isPrefixed;
    if (this.isPrefixed) this.start += 2;
  }

  private takeAddress(): void {
    const digits = this.bytes.toString('latin1', this.start + 1, this.end);
    if (!/^[\da-f]+$/i.test(digits)) throw this.failure('is not an address');
    const address = Number.parseInt(digits, 16);
    if (this.hasWords && address !== this.address)
      throw this.failure(
        `does not follow on: the next word is @${this.address.toString(16)}, so words are missing or out of order`,
      );
    this.address = address;
    this.hasHexMark = true;
  }

  private toWord(): boolean {
    for (;;) {
      const { bytes } = this;
      for (let at = this.at; at < bytes.length; at++) {
        const byte = bytes[at];
        if (byte <= SPACE) {
          if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) this.line++;
        } else if (this.inComment) {
          this.inComment = byte !== STAR || bytes[at + 1] !== SLASH;
          if (!this.inComment) at++;
        } else if (byte === SLASH && bytes[at + 1] === STAR) {
          this.inComment = true;
          at++;
        } else if (byte === HASH || (byte === SLASH && bytes[at + 1] === SLASH)) {
          while (bytes[at + 1] !== LF && bytes[at + 1] !== CR) at++;
        } else {
          this.at = at;
          return true;
        }
      }
      const block = this.blocks.next().value;
      if (!block) return false;
      this.bytes = block.bytes;
      this.unterminated = block.unterminated;
      this.at = BYTE_ORDER_MARK.exec(block.bytes.toString('latin1', 0, 12))?.[0].length ?? 0;
    }
  }
}
