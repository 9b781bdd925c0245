import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { flash } from '../../tools/device/flash.ts';
import { hostSystem } from '../../tools/device/system.ts';
import { linecast, scratchFolder } from '../support/cli.ts';
import { bench, StandInBoard } from './bench.ts';
import { inertImage } from './images.ts';

const BUILD = '0123456789abcdef';
const image = inertImage(BUILD);
const scratch = scratchFolder();
const running = (options = {}) => new StandInBoard({ mode: 'running', ...options });
const run = (system, options = {}) =>
  flash(system, { uf2: image, name: 'x.uf2', onStep() {}, onProgress() {}, ...options });

describe.each(['linux', 'darwin', 'win32'])('flash on %s', (platform) => {
  it('copies to a board in BOOTSEL mode, whose drive vanishes at the end, and confirms the build', async () => {
    const board = new StandInBoard();
    const system = bench(platform, board);
    const progress = [];
    expect(await run(system, { onProgress: (fraction) => progress.push(fraction) })).toEqual({
      verdict: 'pass',
      message: `Build ${BUILD} is running on ${system.portOf(board)}.`,
    });
    expect(progress).toEqual([31 / 32, 1]);
  });

  it('sends a running board to BOOTSEL first', async () => {
    const board = running();
    expect((await run(bench(platform, board))).verdict).toBe('pass');
    expect(board.commands).toContain('bootsel');
    expect(board.build).toBe(BUILD);
  });

  it('prefers the board in BOOTSEL mode, and does not take a running one for it afterwards', async () => {
    const [bystander, board] = [running(), new StandInBoard()];
    const system = bench(platform, bystander, board);
    expect((await run(system)).message).toContain(system.portOf(board));
    expect(bystander.commands).toEqual([]);
  });

  it('asks which of two boards, and takes the answer', async () => {
    const waiting = [new StandInBoard(), new StandInBoard()];
    let system = bench(platform, ...waiting);
    await expect(run(system)).rejects.toThrow(/2 boards are in BOOTSEL mode \(.+, .+\); choose one with --drive/);
    expect((await run(system, { drive: system.driveOf(waiting[1]).replace(/\\$/, '') })).verdict).toBe('pass');
    expect(waiting.map((board) => board.mode)).toEqual(['bootsel', 'running']);

    const boards = [running(), running(), new StandInBoard({ mode: 'unplugged' })];
    system = bench(platform, ...boards);
    await expect(run(system)).rejects.toThrow(/2 linecast boards are running .* --port/);
    boards[2].mode = 'bootsel';
    expect((await run(system, { port: system.portOf(boards[1]) })).verdict).toBe('pass');
    expect(boards.map((board) => board.build === BUILD)).toEqual([false, true, false]);
  });

  it.each([
    [/no Pico 2 found; hold its BOOTSEL button/, { mode: 'unplugged' }],
    [/is an RP2040, such as the first Pico; linecast needs a Pico 2/, { chip: 'RP2040' }],
    [/cannot write to .*: the drive is read-only/, { openError: 'EROFS' }],
    [/vanished after 0% of the copy/, { unplugAfterBlocks: 30 }],
  ])('says %s', async (message, options) => {
    await expect(run(bench(platform, new StandInBoard(options)))).rejects.toThrow(message);
  });
});

describe('flash', () => {
  it('says how to let macOS read the drive', async () => {
    const system = bench('darwin', new StandInBoard({ denied: true }));
    await expect(run(system)).rejects.toThrow(/\/Volumes\/RP2350 cannot be read.*Privacy & Security/);
  });

  it.each([
    ['fail', /runs build 1111111111111111, not 0123456789abcdef/, { buildAfterwards: '1'.repeat(16) }],
    ['fail', /still in BOOTSEL mode/, { ignoresImage: true }],
    ['fail', /still in BOOTSEL mode/, { modeAfterwards: 'bootsel' }],
    ['inconclusive', /not confirmed: its serial port did not appear/, { modeAfterwards: 'hung' }],
    ['inconclusive', /not confirmed: no linecast board answers/, { consoleStuck: true }],
    ['inconclusive', /not confirmed/, { unplugAfterBlocks: 31 }],
  ])('ends in %s with %s', async (verdict, message, options) => {
    const result = await run(bench('linux', new StandInBoard(options)));
    expect(result).toEqual({ verdict, message: expect.stringMatching(message) });
  });

  it('reaches BOOTSEL by 1200 baud when the console is stuck', async () => {
    expect((await run(bench('linux', running({ consoleStuck: true })))).verdict).toBe('pass');
  });

  it('follows a port that discovery does not list, whether its board is running or in BOOTSEL mode', async () => {
    const boards = [running(), new StandInBoard()];
    const system = { ...bench('linux', ...boards), listPorts: async () => [] };
    expect((await run(system, { port: '/dev/ttyACM0' })).verdict).toBe('pass');
    expect(boards[1].mode).toBe('bootsel');
    expect((await run(system, { port: '/dev/ttyACM1' })).verdict).toBe('pass');
  });

  it('leaves a running board alone when the image or the drive is wrong', async () => {
    const board = running();
    await expect(run(bench('linux', board), { uf2: image.subarray(512) })).rejects.toThrow(/x.uf2 is cut off/);
    await expect(run(bench('linux', board), { drive: '/mnt/typo' })).rejects.toThrow(/has no INFO_UF2.TXT/);
    const unmounted = new StandInBoard({ mounted: false });
    await expect(run(bench('linux', board, unmounted))).rejects.toThrow(/not mounted; run "udisksctl/);
    expect(board.commands).toEqual([]);
  });

  it('says so when the drive of a board sent to BOOTSEL does not appear', async () => {
    await expect(run(bench('linux', running({ mounted: false })))).rejects.toThrow(/not mounted/);
    await expect(run(bench('win32', running({ mounted: false })))).rejects.toThrow(/did not appear within 20 s/);
  });

  it("does not take the restart for a fault when another chip's blocks follow ours", async () => {
    const rp2040 = Buffer.from(image);
    for (let at = 0; at < rp2040.length; at += 512) rp2040.writeUInt32LE(0xe48bff56, at + 28);
    const result = await run(bench('linux', new StandInBoard()), { uf2: Buffer.concat([image, rp2040]) });
    expect(result.verdict).toBe('pass');
  });

  it('takes an image that is not linecast, without asking for a build', async () => {
    const board = new StandInBoard();
    expect((await run(bench('darwin', board), { uf2: inertImage() })).message).toMatch(/not linecast/);
    expect([board.mode, board.commands]).toEqual(['running', []]);
  });
});

describe('flash to a real folder', () => {
  function standInDrive(name, boardId = 'RP2350') {
    mkdirSync(scratch(name));
    writeFileSync(scratch(name, 'INFO_UF2.TXT'), `UF2 Bootloader v1.0\nBoard-ID: ${boardId}\n`);
    writeFileSync(scratch('x.uf2'), image);
    return scratch(name);
  }

  it('copies the whole image, and says that no board was asked', () => {
    const { status, stderr } = linecast('flash', scratch('x.uf2'), '--drive', standInDrive('good'));
    expect([status, stderr]).toEqual([0, expect.stringContaining('no board was asked')]);
    expect(readFileSync(scratch('good', 'LINECAST.UF2')).equals(image)).toBe(true);
  });

  it('writes nothing to an RP2040', () => {
    const { status, stderr } = linecast('flash', scratch('x.uf2'), '--drive', standInDrive('old', 'RPI-RP2'));
    expect([status, stderr]).toEqual([2, expect.stringContaining('is an RP2040')]);
    expect(existsSync(scratch('old', 'LINECAST.UF2'))).toBe(false);
  });

  it('notices a drive that goes while writes to it still succeed', async () => {
    const drive = standInDrive('going');
    const createFile = (path) => hostSystem.createFile(path).finally(() => rmSync(drive, { recursive: true }));
    await expect(run({ ...hostSystem, createFile }, { drive })).rejects.toThrow(/vanished after 0%/);
  });
});
