// Follows a page of the manual as a reader would. docs/internals/testing.md gives the marks that a block may carry.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { vi } from 'vitest';
import { uf2ToFlash } from '../../tools/build/uf2/uf2.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { hostSystem } from '../../tools/device/system.ts';
import { VirtualUart } from '../../tools/device/virtual.ts';
import { VirtualBoard } from '../../tools/virtual-board/index.ts';
import { linecast } from '../support/cli.ts';
import { Rig } from '../support/rig.ts';
import { blocksOf } from './markdown.ts';
import { USER_FILES } from './user-files.ts';

const MARKS = { sh: ['board', 'parse', 'exit'], text: ['unchecked', 'file'] };
const LISTINGS = ['ts', 'js', 'json'];
const NEEDS_BOARD = /\blinecast (flash|send|load)\b|\blinecast test-target .*--port/;
/** `.ci/run` runs these itself. */
const SET_UP = /^npm (ci|test|link|pack)\b/;
const START_FLAGS = '--uf2 out/linecast.uf2 --png out/frame.png --report out/monitor.html';

function commandsOf(text) {
  return text
    .replace(/\\\n/g, ' ')
    .split('\n')
    .map((line) => line.trim().replace(/^npx linecast\b/, 'linecast'))
    .map((line) => line.replace(/^npm start( --)?/, `mkdir -p out && linecast simulate ${START_FLAGS}`))
    .filter((line) => line !== '' && !line.startsWith('#') && !SET_UP.test(line));
}

function shell(script) {
  const env = { ...process.env, NODE: process.execPath, CLI: packagePath('dist/linecast.js') };
  return spawnSync('sh', ['-c', `exec 2>&1; linecast() { "$NODE" "$CLI" "$@"; }; ${script}`], {
    env,
    encoding: 'utf8',
  });
}

/** The arguments that a shell would hand to `linecast`. */
function argumentsOf(command) {
  if (!command.startsWith('linecast ')) throw new Error(`"${command}" must start with linecast`);
  return shell(`linecast() { printf '%s\\0' "$@"; }; ${command}`).stdout.split('\0').slice(0, -1);
}

/** Runs the real command in this process. A `preAction` hook may throw to stop it once its flags are read. */
async function runHere(args, preAction = () => {}) {
  const program = new Command().exitOverride().configureOutput({ writeErr() {} });
  (await import(packagePath(`tools/cli/commands/${args[0]}.ts`))).register(program.hook('preAction', preAction));
  await program.parseAsync(args, { from: 'user' });
}

async function parseOnly(args) {
  const parsed = Symbol('parsed');
  const outcome = await runHere(args, () => Promise.reject(parsed)).catch((error) => error);
  return outcome === parsed ? { status: 0, stdout: '' } : { status: 2, stdout: String(outcome) };
}

/** The port keeps the board's time. On a real serial port, the command would time out whenever the emulator is slow. */
async function runOnPort(port, args) {
  let stdout = '';
  const print = (text) => {
    stdout += `${text}\n`;
  };
  vi.spyOn(hostSystem, 'openPort').mockResolvedValue(port);
  vi.spyOn(console, 'log').mockImplementation(print);
  vi.spyOn(console, 'error').mockImplementation(print);
  try {
    await runHere([...args, '--port', 'virtual']);
    return { status: process.exitCode ?? 0, stdout };
  } catch (error) {
    return { status: 2, stdout: stdout + error };
  } finally {
    process.exitCode = undefined;
    vi.restoreAllMocks();
  }
}

/** The first line of `shown` that is not printed after the one before it. `...` stands for any text. */
function missingLine(shown, printed) {
  const linesOf = (text) => text.split('\n').map((line) => line.trim().replace(/\s+/g, ' '));
  const rest = linesOf(printed);
  return linesOf(shown).find((line) => {
    if (line === '' || line === '...') return false;
    const pieces = line.split('...').map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    const at = rest.findIndex((each) => new RegExp(`^${pieces.join('.*')}$`).test(each));
    rest.splice(0, at + 1);
    return at < 0;
  });
}

class Reader {
  /** What the latest `sh` block printed. */
  printed = '';
  /** Listings that no command has named yet. */
  unused = new Set();

  async read({ language, marks, text }) {
    const unknown = Object.keys(marks).find((mark) => !(MARKS[language] ?? ['file']).includes(mark));
    if (unknown) throw new Error(`a ${language} block cannot be marked "${unknown}"`);
    if (marks.file) {
      mkdirSync(dirname(marks.file), { recursive: true });
      writeFileSync(marks.file, `${text}\n`);
      this.unused.add(marks.file);
    } else if (language === 'sh') {
      await this.runBlock(commandsOf(text), marks);
    } else if (language === 'text') {
      const missing = marks.unchecked ? undefined : missingLine(text, this.printed);
      if (missing) throw new Error(`the page shows "${missing}", but the commands printed:\n${this.printed}`);
    } else if (LISTINGS.includes(language)) {
      throw new Error(`a ${language} listing needs file=NAME, so that a command can use it`);
    } else if (['', 'bash', 'shell', 'console'].includes(language)) {
      throw new Error(`mark this block sh or text:\n${text}`);
    }
  }

  async runBlock(commands, marks) {
    this.printed = '';
    for (const [index, command] of commands.entries()) {
      const { status, stdout, stderr = '' } = await this.run(command, marks);
      const wanted = index === commands.length - 1 ? Number(marks.exit ?? 0) : 0;
      if (status !== wanted) throw new Error(`"${command}" exited with ${status}, not ${wanted}:\n${stdout}${stderr}`);
      this.printed += stdout + stderr;
    }
  }

  async run(command, marks) {
    if (marks.parse) return command.startsWith('linecast ') ? parseOnly(argumentsOf(command)) : shell('');
    for (const word of command.split(/\s+/)) {
      this.unused.delete(word);
      if (Object.hasOwn(USER_FILES, word) && !existsSync(word)) await USER_FILES[word](word);
    }
    if (!NEEDS_BOARD.test(command) || command.includes('--port virtual')) return shell(command);
    if (!marks.board) throw new Error(`"${command}" needs a board: mark its block "sh board"`);
    // The test chooses the port and the drive, so that it never touches a board that is plugged in.
    const isOurs = (word) => /^--(port|drive)$/.test(word);
    const args = argumentsOf(command).filter(
      (word, at, all) => !/^--(follow$|port|drive)/.test(word) && !isOurs(all[at - 1]),
    );
    if (args[0] === 'flash') return this.flash(args);
    this.board ??= (await Rig.start()).board;
    return runOnPort(new VirtualUart(this.board), args);
  }

  /** Flashes a folder that looks like the boot ROM's drive, and boots what arrives there. */
  flash(args) {
    const drive = mkdtempSync('drive-');
    writeFileSync(join(drive, 'INFO_UF2.TXT'), 'UF2 Bootloader v1.0\nModel: Raspberry Pi RP2350\nBoard-ID: RP2350\n');
    const result = linecast(...args, '--drive', drive);
    if (result.status !== 0) return result;
    this.board = new VirtualBoard({ flash: uf2ToFlash(readFileSync(join(drive, 'LINECAST.UF2'))) });
    new Rig(this.board).awaitSignal();
    return result;
  }
}

/** Runs a page's blocks in order, in an empty folder with a copy of examples/. Throws at the first that is wrong. */
export async function follow(markdown) {
  const folder = mkdtempSync(join(tmpdir(), 'linecast-page-'));
  cpSync(packagePath('examples'), join(folder, 'examples'), { recursive: true });
  process.chdir(folder);
  try {
    const reader = new Reader();
    for (const block of blocksOf(markdown)) await reader.read(block);
    if (reader.unused.size > 0) throw new Error(`no command uses the listing ${[...reader.unused].join(', ')}`);
  } finally {
    process.chdir(packagePath());
    rmSync(folder, { recursive: true, force: true });
  }
}
