import { writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { compileApp, sealModule } from '../../tools/build/app.ts';
import { partsInFlash } from '../../tools/build/uf2/layout.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { uploadLines } from '../../tools/device/upload.ts';
import { simulate } from '../../tools/simulate/simulate.ts';
import { linecast, scratchFolder } from '../support/cli.ts';
import { boardWith, Rig, sampleAt, transmit } from '../support/rig.ts';

const scratch = scratchFolder();
const example = (name) => packagePath('examples', name);
const IMPORTS = "import { Component, fill, log, logValue, samples, showRow, storeRow, width } from 'linecast/app';";
const GREY = 'fill(Component.Y, 0, width(), 500); storeRow(0); showRow(0, 0, 9999);';

function appFile(source, name = 'app.ts') {
  writeFileSync(scratch(name), `${IMPORTS}\n${source}\n`);
  return scratch(name);
}

function load(rig, module) {
  for (const line of uploadLines(module)) rig.command(line);
  return rig.send('load app').at(-1);
}

describe('the examples', () => {
  test('flag paints BT.709 red, green and blue bands, and leaves the strip black', async () => {
    const [frame] = (await transmit({ format: '625p100', app: example('flag.ts') })).frames;
    expect([90, 270, 450, 560].map((row) => sampleAt(frame, 100, row))).toEqual([
      [254, 409, 960],
      [705, 167, 105],
      [129, 960, 471],
      [64, 512, 512],
    ]);
    expect(sampleAt(frame, 480, 90)).toEqual([960, 512, 512]);
  });

  test('rolling-bar moves four rows in every frame, with good CRCs', async () => {
    const { frames, report } = await transmit({ format: '720p60', app: example('rolling-bar.ts') }, 4);
    const top = ({ picture }) => picture.rowLines.findIndex((_, row) => picture.y[row * picture.width] === 940);
    expect(frames.map(top)).toEqual([0, 4, 8, 12]);
    expect(report.checked.crc).toBeGreaterThan(5000);
  });
});

describe('on a running board', () => {
  let rig;
  beforeAll(async () => {
    rig = await Rig.start({ format: '625p100' });
  });

  test('an app is swapped in with no break, and its log reaches the console', async () => {
    const module = await compileApp(
      appFile(`export function setup(): void { ${GREY} log('Ёж\\nok'); logValue('width', -width()); }`),
    );
    const { frames } = rig.watch(() => expect(load(rig, module)).toBe('ok'));
    expect([frames[0], frames.at(-1)].map((frame) => sampleAt(frame, 10, 10)[0])).toEqual([960, 500]);
    expect(rig.notices.splice(0)).toEqual(['app: Ёж?ok', 'app: width -960']);
    expect(rig.command('status')).toMatchObject({ pattern: 'app', app: 'running' });
  });

  test('reserved codes are held to 4 and 1019, and ranges are cut to the picture', async () => {
    const source = `const codes: StaticArray<u16> = [0, 1023, 3, 1020, 65535, 0];
      export function setup(): void {
        fill(Component.Y, i32.MIN_VALUE, i32.MAX_VALUE, 1023); fill(Component.Cb, -5, 9999, 0); fill(77, 0, 9999, -1);
        samples(Component.Y, -1, codes); samples(Component.Y, 958, codes); samples(Component.Y, i32.MIN_VALUE, codes);
        storeRow(23); showRow(23, -7, 9999);
      }`;
    expect(load(rig, await compileApp(appFile(source)))).toBe('ok');
    const [frame] = rig.capture();
    expect([...frame.picture.y.subarray(0, 6)]).toEqual([1019, 4, 1019, 1019, 4, 1019]);
    expect([sampleAt(frame, 958, 539), sampleAt(frame, 958, 540)]).toEqual([
      [4, 4, 4],
      [64, 512, 512],
    ]);
  });

  test('a module that is damaged, cut short or not wasm is refused', () => {
    const junk = sealModule(Buffer.from('not wasm at all'));
    rig.watch(() => {
      expect(load(rig, junk)).toMatch(/^error: the app stopped: .*Wasm/i);
      expect(load(rig, junk.with(3, 0))).toBe('error: the module did not arrive whole');
      expect(rig.send('load data 00')).toEqual(['error: load begin must come first']);
      expect(rig.send('load begin 99999')[0]).toMatch(/up to 16384 bytes/);
      rig.command('load begin 2');
      expect(rig.send('load data 0g')[0]).toMatch(/pairs of hex digits/);
      expect(rig.send('load data 000000')[0]).toMatch(/more data/);
      rig.command('set pattern bars75');
    });
    rig.expectNoLoss();
  });
});

describe('an app is stopped, and its last whole scene stays, if it', () => {
  // One module holds every fault, and picks by a constant that is patched, which saves a compile for each.
  const FAULTS = [
    ['traps', 'unreachable();', /unreachable/],
    ['divides by zero', 'logValue("", 1 / (width() - 960));', /divide by zero/],
    ['aborts', 'assert(width() < 0, "too wide");', /too wide, in .*faults\.ts line \d+/],
    ['loops for ever', 'while (true);', /ran for too long/],
    ['loops for ever in host calls', 'while (true) fill(Component.Y, 0, 900, 700);', /ran for too long/],
    ['recurses without end', 'logValue("", deeper(1));', /stack overflow/],
    ['runs out of memory', 'while (true) kept = new StaticArray<u16>(1000);', /out of bounds/],
    ['reads through a wild pointer', 'logValue("", load<i32>(0x20000000));', /out of bounds/],
    ['passes a wild string', 'log(changetype<string>(0x20000000));', /pointer outside its memory/],
    [
      'passes an array that runs off its memory',
      'store<u32>(24572, 4000); samples(0, 0, changetype<StaticArray<u16>>(24576));',
      /pointer outside/,
    ],
    ['stores a row that does not exist', 'storeRow(-1);', /row number must be from 0 to 23/],
  ];
  let faults;
  let board;
  beforeAll(async () => {
    const cases = FAULTS.map(([, code], index) => `if (which === ${index}) { ${code} }`).join('\n');
    const source = `const CHOICE = memory.data<u8>([0xab, 0xcd, 0xef, 0xff]);
      let kept: StaticArray<u16> | null = null;
      function deeper(depth: i32): i32 { return depth > 0 ? deeper(depth + 1) * 3 + deeper(depth + 2) : 0; }
      export function setup(): void { ${GREY} }
      export function frame(): void {
        showRow(1, 0, 9999);
        const which = load<u8>(CHOICE, 3);
        ${cases}
      }`;
    ({ board } = await boardWith({ format: '625p100', app: appFile(source, 'faults.ts') }));
    faults = partsInFlash(board.flash).app;
  });

  test.each(FAULTS.map(([name, , cause], index) => [name, cause, index]))('%s', (_, cause, index) => {
    board.powerOff();
    faults[Buffer.from(faults).indexOf(Buffer.from([0xab, 0xcd, 0xef])) + 3] = index;
    faults.set(sealModule(faults.subarray(0, -4)));
    board.powerCycle();
    const rig = new Rig(board);
    let status;
    const { frames } = rig.watch(() => {
      status = rig.command('status');
    }, 0);
    expect(status).toMatchObject({ stalls: '0', 'late lines': '0', 'started by': 'power-on' });
    expect(status.app).toMatch(cause);
    expect(rig.notices).toEqual([`app ${status.app}`]);
    expect(frames.map((frame) => sampleAt(frame, 10, 10)[0])).toEqual(frames.map(() => 500));
  });
});

test("an array overrun names the app's own line, and a misspelt entry point draws a warning", () => {
  const source = `const codes = new StaticArray<u16>(4);
    export function setup(): void {
      codes[1] = codes[0];
      codes[codes[1] + 4] = codes[2];
    }
    export function Frame(): void { storeRow(0); }`;
  const { stdout, stderr } = linecast('simulate', '--app', appFile(source, 'overrun.ts'), '--frames', '1');
  expect(stdout + stderr).toContain('Index out of range, in overrun.ts line 5');
  expect(stderr).toMatch(/exports Frame, .*did you mean frame\?/);
});

test('an app that inlining would push past the limits is built for size', async () => {
  const steps = Array.from({ length: 160 }, (_, step) => `codes[codes[${step % 50}] & 31] += ${step};`);
  const app = appFile(`const codes = new StaticArray<i32>(50); export function setup(): void { ${steps.join('')} }`);
  expect((await Rig.start({ app })).command('status').app).toBe('running');
});

describe('a bad stored app cannot stop the board from booting', () => {
  test('one that hangs at its top level', async () => {
    const app = appFile('while (width() > 0);\nexport function setup(): void {}');
    const { board } = await boardWith({ format: '625p100', app });
    const { notices, problems, report, firstFrameSeconds } = simulate(board, { hasConsole: true });
    expect(notices).toEqual(['app stopped: it ran for too long']);
    expect(problems).toEqual(['the app stopped: it ran for too long']);
    expect([report.frames, report.errors]).toEqual([1, []]);
    expect(firstFrameSeconds).toBeLessThan(0.25);
  });

  test('one with more code than fits, which the build learns from the board', async () => {
    const functions = Array.from({ length: 700 }, (_, n) => `export function f${n}(): i32 { return ${n}; }`);
    const app = appFile(`${functions.join('')} export function setup(): void { storeRow(0); }`);
    await expect(compileApp(app)).rejects.toThrow(/too much code to fit/);
  });

  test('one that is damaged in flash', async () => {
    const { board } = await boardWith({ format: '625p100', app: example('flag.ts') });
    partsInFlash(board.flash).app[40] ^= 1;
    const rig = new Rig(board).awaitSignal();
    expect(sampleAt(rig.capture()[0], 100, 90)).toEqual([64, 512, 512]);
    expect(rig.command('status').app).toBe('stopped: its checksum is wrong');
  });
});

test.each([
  [
    'a type error',
    'export function setup(): void {\n  fill(Component.Y, 0, "wide", 64);\n}',
    /not assignable[\s\S]*mine\.ts\(3,/,
  ],
  [
    'floating point',
    'export function setup(): void {\n  logValue("", i32(Math.sqrt(width())));\n}',
    /mine\.ts line 3 uses floating point/,
  ],
  [
    'a foreign import',
    'declare function launch(): void;\nexport function setup(): void { launch(); }',
    /needs mine\.launch/,
  ],
  ['no entry point', 'export function draw(): void { storeRow(0); }', /must export setup/],
  [
    'code that crashes the compiler, in one line',
    `let sum = 1; export function setup(): void { sum = ${'sum + '.repeat(5000)}1; }`,
    /^linecast: cannot compile .*mine\.ts: the AssemblyScript compiler itself failed.*\n$/,
  ],
])('build refuses %s', (_, source, message) => {
  const { status, stderr } = linecast('build', '--app', appFile(source, 'mine.ts'), '-o', scratch('never.uf2'));
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
});
