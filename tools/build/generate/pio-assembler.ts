// RP2350 datasheet 11.4: instruction encodings. It takes the part of pioasm's syntax that our programs use, so that the
// listing a user reads is the very text that is assembled.

export interface PioProgram {
  source: string;
  opcodes: number[];
  /** Addresses in instruction memory. */
  labels: Record<string, number>;
  wrapBottom: number;
  wrapTop: number;
  /** As PINCTRL counts them: with the bit that enables an optional side-set. */
  sideSetBits: number;
}

const JMP_CONDITIONS = ['', '!x', 'x--', '!y', 'y--', 'x!=y', 'pin', '!osre'];
const WAIT_SOURCES = ['gpio', 'pin', 'irq'];
const IN_SOURCES = ['pins', 'x', 'y', 'null', '', '', 'isr', 'osr'];
const OUT_DESTINATIONS = ['pins', 'x', 'y', 'null', 'pindirs', 'pc', 'isr', 'exec'];
const MOV_DESTINATIONS = ['pins', 'x', 'y', 'pindirs', 'exec', 'pc', 'isr', 'osr'];
const SET_DESTINATIONS = ['pins', 'x', 'y', '', 'pindirs'];

function indexIn(names: string[], name: string): number {
  if (!names.includes(name)) throw new Error(`unknown operand "${name}"`);
  return names.indexOf(name);
}

function field(text: string | number | undefined, limit: number): number {
  const value = Number(text);
  if (!Number.isInteger(value) || value < 0 || value > limit) throw new Error(`${text} is not in 0..${limit}`);
  return value;
}

function encodeOperation([name, a, b, c]: string[], labels: Record<string, number>): number {
  switch (name) {
    case 'jmp':
      return (indexIn(JMP_CONDITIONS, b ? a : '') << 5) | field(labels[b ?? a] ?? b ?? a, 31);
    case 'wait':
      return 0x2000 | (field(a, 1) << 7) | (indexIn(WAIT_SOURCES, b) << 5) | field(c, 31);
    case 'in':
      return 0x4000 | (indexIn(IN_SOURCES, a) << 5) | (field(b, 32) & 31);
    case 'out':
      return 0x6000 | (indexIn(OUT_DESTINATIONS, a) << 5) | (field(b, 32) & 31);
    case 'pull':
      return 0x80a0;
    case 'mov':
      return 0xa000 | (indexIn(MOV_DESTINATIONS, a) << 5) | indexIn(IN_SOURCES, b);
    case 'nop':
      return encodeOperation(['mov', 'y', 'y'], labels);
    case 'irq':
      return 0xc000 | field(a, 7);
    case 'set':
      return 0xe000 | (indexIn(SET_DESTINATIONS, a) << 5) | field(b, 31);
    default:
      throw new Error(`unknown instruction "${name}"`);
  }
}

/** An optional side-set spends its top bit on saying whether the instruction has one. */
function encodeSideSet(side: string | undefined, bits: number, isOptional: boolean): number {
  if (!isOptional) return bits > 0 ? field(side, 2 ** bits - 1) : 0;
  const enable = 2 ** (bits - 1);
  return side === undefined ? 0 : enable | field(side, enable - 1);
}

export function assembleInstruction(
  text: string,
  sideSetBits = 0,
  labels: Record<string, number> = {},
  isOptional = false,
): number {
  const [, operation, side, delay] = /^(.*?)(?:\s+side\s+(\w+))?(?:\s+\[(\d+)\])?$/.exec(text) as RegExpExecArray;
  try {
    const delayBits = 5 - sideSetBits;
    const sideSet = encodeSideSet(side, sideSetBits, isOptional) << delayBits;
    return (
      encodeOperation(operation.split(/[\s,]+/), labels) | ((sideSet | field(delay ?? 0, 2 ** delayBits - 1)) << 8)
    );
  } catch (error) {
    throw new Error(`PIO instruction "${text}": ${(error as Error).message}`);
  }
}

export function assemble(source: string): PioProgram {
  const labels: Record<string, number> = {};
  const directives: Record<string, number> = { '.origin': 0, '.side_set': 0 };
  const instructions: string[] = [];
  for (const line of source.split('\n').map((text) => text.replace(/;.*/, '').trim())) {
    const address = directives['.origin'] + instructions.length;
    const [word, argument] = line.split(/\s+/);
    if (line.endsWith(':')) labels[line.replace(/^public\s+|:$/g, '')] = address;
    else if (line.startsWith('.')) directives[word] = argument === undefined ? address : Number(argument);
    else if (line) instructions.push(line);
  }
  const isOptional = /^\s*\.side_set\s+\d\s+opt\b/m.test(source);
  const sideSetBits = directives['.side_set'] + Number(isOptional);
  return {
    source,
    opcodes: instructions.map((text) => assembleInstruction(text, sideSetBits, labels, isOptional)),
    labels,
    wrapBottom: directives['.wrap_target'] ?? directives['.origin'],
    wrapTop: (directives['.wrap'] ?? directives['.origin'] + instructions.length) - 1,
    sideSetBits,
  };
}
