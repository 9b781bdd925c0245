import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TARGET_FLAGS, zig } from '../../scripts/cross-compile/zig.ts';
import { type BoardOptions, VirtualBoard } from '../../tools/virtual-board/index.ts';

const FOLDER = fileURLToPath(new URL('firmware', import.meta.url));
const CHOICE_OFFSET = 0x10000;
export const DATA_OFFSET = 0x20000;
export const RESULT = 0x20070000;
const DONE = 0x600d600d;

const source = readdirSync(FOLDER)
  .map((name) => readFileSync(join(FOLDER, name), 'utf8'))
  .join('\n');
const namesAfter = (pattern: RegExp) => [...new Set([...source.matchAll(pattern)].map((match) => match[1]))];
const SCENARIOS = namesAfter(/scenario == ([A-Z_]+)/g);
const SINS = namesAfter(/SIN\(([A-Z_]+)\)/g);

async function compile() {
  const folder = mkdtempSync(join(tmpdir(), 'virtual-board-'));
  const output = join(folder, 'firmware.elf');
  const numbers = [...SCENARIOS, ...SINS.map((name) => `SIN_${name}`)];
  try {
    await zig([
      ...['cc', ...TARGET_FLAGS, '-Os', '-nostdlib', '-ffreestanding', '-fno-builtin', '-Wl,-e,reset'],
      ...numbers.map((name, index) => `-D${name}=${index + 1}`),
      ...['-T', join(FOLDER, 'link.ld'), join(FOLDER, 'main.c'), '-o', output],
    ]);
    const elf = readFileSync(output);
    const image = Buffer.alloc(2 * DATA_OFFSET, 0xff);
    for (let index = 0; index < elf.readUInt16LE(44); index++) {
      const field = (word: number) => elf.readUInt32LE(elf.readUInt32LE(28) + 32 * index + 4 * word);
      const [type, offset, address, bytes] = [0, 1, 3, 4].map(field);
      if (type === 1 && address >= 0x10000000) elf.copy(image, address - 0x10000000, offset, offset + bytes);
    }
    for (let index = 0; index < 2048; index++) image.writeUInt32LE(0x33330000 + index, DATA_OFFSET + 4 * index);
    return { image, numbers };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const { image, numbers } = await compile();

interface Choice extends Partial<BoardOptions> {
  sin?: string;
  argument?: number;
}

/** A board at power-on whose firmware will play one scenario of firmware/main.c. */
export function boardFor(scenario: string, { sin, argument = 0, ...options }: Choice = {}) {
  const flash = Buffer.from(image);
  const words = [numbers.indexOf(scenario) + 1, numbers.indexOf(`SIN_${sin}`) + 1, argument];
  if (words[0] === 0 || (sin && words[1] === 0)) throw new Error(`the firmware has no ${scenario} or no ${sin}`);
  for (const [index, word] of words.entries()) flash.writeUInt32LE(word, CHOICE_OFFSET + 4 * index);
  return new VirtualBoard({ flash, ...options });
}

/** Runs to the scenario's end, and returns what it reported. */
export function finish(board: VirtualBoard) {
  if (!board.runUntil(() => board.readWord(RESULT) === DONE, 0.3)) throw new Error('the scenario did not end');
  return Array.from({ length: board.readWord(RESULT + 4) }, (_, index) => board.readWord(RESULT + 8 + 4 * index));
}

export function played(scenario: string, choice: Choice = {}) {
  const board = boardFor(scenario, choice);
  return { board, results: finish(board) };
}
