// The declarations of a value change dump: IEEE 1364, clause 18.
import { InputError } from '../common/errors.ts';
import { count, LIMITS, quoted } from './limits.ts';
import { parseSetting, positive } from './units.ts';

export interface Variable {
  /** With its scopes and its range, as in `top.dut.data[9:0]`. */
  name: string;
  code: string;
  kind: 'logic' | 'real' | 'other';
  width: number;
}

/** Takes the declarations one command at a time. */
export class VcdHeader {
  readonly variables: Variable[] = [];
  tickS?: number;
  version?: string;
  private readonly prefixes = [''];

  declare(command: string, words: string[]): void {
    const prefix = this.prefixes[this.prefixes.length - 1];
    if (command === '$scope') {
      const name = words.slice(1).join(' ');
      this.prefixes.push(name ? `${prefix}${name}.` : prefix);
    } else if (command === '$upscope' && this.prefixes.length > 1) {
      this.prefixes.pop();
    } else if (command === '$version') {
      this.version = words.join(' ');
    } else if (command === '$timescale') {
      this.tickS = /^[\d.e+-]+[fpnuµm]?s(?:ec)?$/i.test(words.join(''))
        ? positive(parseSetting(words.join('')))
        : undefined;
      if (!this.tickS) throw new InputError(`the timescale ${quoted(words.join(' '))} is not a time`);
    } else if (command === '$var') {
      this.addVariable(prefix, words);
    }
  }

  private addVariable(prefix: string, words: string[]): void {
    const [type, size, code, ...reference] = words;
    if (reference.length === 0 || !/^\d+$/.test(size)) {
      throw new InputError(`the declaration ${quoted(words.join(' '))} is not a type, a width, a code and a name`);
    }
    if (this.variables.length === LIMITS.variables)
      throw new InputError(`it declares more than ${count(LIMITS.variables, 'variable')}`);
    const name = prefix + reference.join(' ').replaceAll(' [', '[');
    if (name.length > LIMITS.nameCharacters)
      throw new InputError(`the name ${quoted(name)} is longer than ${LIMITS.nameCharacters} characters`);
    const width = Number(size);
    const isOther = type === 'string' || type === 'event' || width === 0;
    this.variables.push({
      name,
      code,
      width,
      kind: /^(?:short)?real/.test(type) ? 'real' : isOther ? 'other' : 'logic',
    });
  }
}
