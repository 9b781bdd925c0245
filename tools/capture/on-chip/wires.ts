// Turns the cells of one row after another into changes on wires.
import { InputError } from '../../common/errors.ts';
import { BANK_WIRES, BankBuilder, lowBits } from '../bank.ts';
import { count, LIMITS, type Store } from '../limits.ts';
import { bitsPerDigit, DIGITS, FLOATING_DIGIT, MINUS, UNKNOWN_DIGIT } from '../radix.ts';
import type { Radix, Wire } from '../types.ts';
import type { Rows } from './rows.ts';

interface Field {
  column: number;
  /** Counted through all the banks. */
  firstBit: number;
  width: number;
  /** 0 in decimal. */
  digitBits: number;
}

/** Sets up to 32 bits, which may lie across two banks. */
function put(banks: Int32Array, firstBit: number, value: number, width: number): void {
  const bits = value & lowBits(width);
  const shift = firstBit & 31;
  banks[firstBit >> 5] |= bits << shift;
  if (shift + width > BANK_WIRES) banks[(firstBit >> 5) + 1] |= bits >>> (BANK_WIRES - shift);
}

export class WireWriter {
  private readonly builders: BankBuilder[] = [];
  private readonly fields: Field[] = [];
  private usedBits = 0;
  private levels = new Int32Array(0);
  private unknown = new Int32Array(0);

  constructor(private readonly store: Store) {}

  /** The wires of a column, least significant first. */
  allot(column: number, width: number, radix: Radix): Wire[] {
    const fits = (this.usedBits % BANK_WIRES) + width <= BANK_WIRES;
    const firstBit = fits ? this.usedBits : this.builders.length * BANK_WIRES;
    this.usedBits = firstBit + width;
    if (this.usedBits > LIMITS.wires) throw new InputError(`it has more than ${count(LIMITS.wires, 'wire')}`);
    while (this.builders.length * BANK_WIRES < this.usedBits) this.builders.push(new BankBuilder(this.store));
    this.fields.push({ column, firstBit, width, digitBits: radix === 'decimal' ? 0 : bitsPerDigit(radix) });
    return Array.from({ length: width }, (_, index) => ({
      bank: this.builders[(firstBit + index) >> 5].bank,
      bit: (firstBit + index) & 31,
    }));
  }

  addRow({ bytes, starts, ends }: Rows, time: number): void {
    const { builders } = this;
    if (this.levels.length < builders.length) {
      this.levels = new Int32Array(builders.length);
      this.unknown = new Int32Array(builders.length);
    }
    for (const field of this.fields) {
      const start = starts[field.column];
      const end = ends[field.column];
      if (start === end) this.putUnknown(field, 0);
      else if (field.digitBits > 0) this.putDigits(field, bytes, start, end);
      else this.putDecimal(field, bytes, start, end);
    }
    for (let bank = 0; bank < builders.length; bank++) {
      builders[bank].set(time, -1, this.levels[bank], this.unknown[bank]);
      this.levels[bank] = 0;
      this.unknown[bank] = 0;
    }
  }

  finish(): void {
    for (const builder of this.builders) builder.finish();
  }

  private putUnknown({ firstBit, width }: Field, from: number): void {
    for (let bit = from; bit < width; bit += BANK_WIRES)
      put(this.unknown, firstBit + bit, -1, Math.min(BANK_WIRES, width - bit));
  }

  private putDigits(field: Field, bytes: Buffer, start: number, end: number): void {
    const { firstBit, width, digitBits } = field;
    let bit = 0;
    for (let at = end - 1; at >= start && bit < width; at--, bit += digitBits) {
      const digit = DIGITS[bytes[at]];
      const bits = Math.min(digitBits, width - bit);
      put(this.levels, firstBit + bit, digit === FLOATING_DIGIT ? -1 : digit, bits);
      if (digit >= UNKNOWN_DIGIT) put(this.unknown, firstBit + bit, -1, bits);
    }
    if (DIGITS[bytes[start]] >= UNKNOWN_DIGIT) this.putUnknown(field, bit);
  }

  /** A negative number is stored in two's complement. */
  private putDecimal(field: Field, bytes: Buffer, start: number, end: number): void {
    const { firstBit, width } = field;
    const isNegative = bytes[start] === MINUS;
    let value = 0;
    for (let at = isNegative ? start + 1 : start; at < end; at++) {
      const digit = DIGITS[bytes[at]];
      if (digit >= UNKNOWN_DIGIT) {
        this.putUnknown(field, 0);
        return;
      }
      value = value * 10 + digit;
    }
    if (width <= BANK_WIRES) {
      put(this.levels, firstBit, isNegative ? -value : value, width);
      return;
    }
    let rest = BigInt(bytes.toString('latin1', start, end));
    for (let bit = 0; bit < width; bit += BANK_WIRES, rest >>= 32n)
      put(this.levels, firstBit + bit, Number(BigInt.asIntN(32, rest)), Math.min(BANK_WIRES, width - bit));
  }
}
