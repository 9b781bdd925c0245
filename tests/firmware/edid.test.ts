// The firmware's EDID reader, compiled by itself, beside edid-decode. LINECAST_EDIDS names a folder of real monitors'.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { compileAssemblyScript } from '../../tools/build/compilers/assemblyscript.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { chosenMonitor } from '../../tools/simulate/edid-file.ts';
import { MONITOR_EDIDS } from '../../tools/virtual-board/index.ts';
import { requireProgram } from '../support/programs.ts';

const ENTRY = `
import { EDID_BYTES, Edid } from './firmware/common/edid';
import { Text } from './firmware/common/text/text';
const edid = changetype<Edid>(memory.data(EDID_BYTES + 4, 4));
const name = Text.over(memory.data(64, 4), 64);
export function clear(): usize { edid.clear(); return edid.block(0); }
export function read(): i32 { while (edid.addBlock() && edid.blocks < edid.wantedBlocks); return edid.blocks; }
export function flags(): i32 { return i32(edid.isHdmi) | (i32(edid.takes422) << 1) | (i32(edid.takesAudio) << 2); }
export function lists(vic: i32): bool { return edid.listsVic(vic); }
export function nameText(): usize { return changetype<usize>(edid.putName(name.clear())); }
export function timings(): i32 { return edid.timingCount; }
export function size(index: i32): i32 {
  const timing = edid.timing(index);
  return (timing.width << 16) | (timing.rows << i32(timing.isInterlaced));
}
export function beyond(): u32 { return load<u32>(changetype<usize>(edid) + EDID_BYTES); }`;

let reader;

function ours(edid) {
  const memory = Buffer.from(reader.memory.buffer);
  memory.set(edid.subarray(0, 512), reader.clear());
  const blocks = reader.read();
  const [name, flags] = [reader.nameText(), reader.flags()];
  const sizes = Array.from({ length: reader.timings() }, (_, index) => reader.size(index));
  return {
    blocks,
    name: memory.toString('latin1', name + 8, name + 8 + memory.readInt32LE(name)),
    isHdmi: !!(flags & 1),
    takes422: !!(flags & 2),
    takesAudio: !!(flags & 4),
    vics: Array.from({ length: 256 }, (_, vic) => vic).filter((vic) => reader.lists(vic)),
    timings: sizes.map((size) => `${size >> 16}x${size & 0xffff}`),
  };
}

/** What edid-decode finds in the base block and the CTA-861 blocks, of the first `blocks`. */
function theirs(program, edid, blocks) {
  const { stdout } = spawnSync(program, ['-s'], { input: edid.subarray(0, 128 * blocks), encoding: 'latin1' });
  const text = stdout
    .split(/^(?=Block \d)/m)
    .filter((part) => /^Block \d, (Base|CTA)/.test(part))
    .join('');
  const all = (pattern, within = text) => [...within.matchAll(pattern)].map((match) => match[1]);
  const vics = all(/VIC +(\d+):/g, all(/^ {2}Video Data Block:\n((?: {4}.*\n)*)/gm).join('')).map(Number);
  const base = text.split(/^Block 1/m)[0];
  if (/^ {4}DMT 0x04:/m.test(base.split('Standard Timings')[0])) vics.push(1);
  if (/^ {4}DMT 0x55:/m.test(base)) vics.push(4);
  const name = all(/Display Product Name: '(.*)'/g)[0]?.trimEnd() || all(/Manufacturer: (...)/g)[0];
  return {
    blocks,
    name,
    isHdmi: text.includes('OUI 00-0C-03'),
    takes422: /^ {2}Supports YCbCr 4:2:2/m.test(text),
    takesAudio: /^ {2}(Basic audio support|Audio Data Block)/m.test(text),
    vics: [...new Set(vics)].filter((vic) => vic > 0).sort((a, b) => a - b),
    // The firmware drops a timing that has no size.
    timings: all(/^ {4}DTD +\d+: +([1-9]\d*x[1-9]\d*)/gm),
  };
}

function sealed(bytes) {
  const edid = Uint8Array.from(bytes);
  for (let end = 127; end < edid.length; end += 128)
    edid[end] -= edid.subarray(end - 127, end + 1).reduce((a, b) => a + b);
  return edid;
}

describe('the EDID reader', () => {
  beforeAll(async () => {
    const options = ['entry.ts', '--baseDir', packagePath(), '--runtime', 'stub', '--use', 'abort='];
    const { wasm } = await compileAssemblyScript(options, { 'entry.ts': ENTRY });
    reader = new WebAssembly.Instance(new WebAssembly.Module(wasm)).exports;
  });

  it('agrees with edid-decode', (context) => {
    const program = requireProgram(context, 'edid-decode');
    const folder = process.env.LINECAST_EDIDS;
    const files = folder ? readdirSync(folder, { recursive: true }).map((name) => join(folder, name)) : [];
    for (const choice of ['television', 'rgb', 'dvi', ...files.filter((path) => statSync(path).isFile())]) {
      const { edid } = chosenMonitor(choice);
      const whole = Math.min(edid[126] + 1, 4, edid.length / 128);
      const damaged = [0, 1, 2, 3].find(
        (at) => at < whole && edid.subarray(128 * at, 128 * at + 128).reduce((a, b) => a + b) % 256,
      );
      const found = ours(Uint8Array.from({ length: 512 }, (_, at) => edid[at] ?? 0xff));
      expect.soft(found, choice).toMatchObject(damaged === 0 ? { blocks: 0 } : theirs(program, edid, damaged ?? whole));
    }
  });

  it('stops at a damaged block', () => {
    const { television } = MONITOR_EDIDS;
    expect(ours(MONITOR_EDIDS['bad-edid']).blocks).toBe(0);
    expect(ours(new Uint8Array(256)).blocks).toBe(0);
    const damaged = television.map((byte, at) => (at === 140 ? byte ^ 1 : byte));
    expect(ours(damaged)).toMatchObject({ blocks: 1, name: 'Virtual TV', isHdmi: false });
  });

  it('keeps within its memory, and gives a printable name, whatever valid checksums cover', () => {
    const blocks = fc.uint8Array({ minLength: 512, maxLength: 512 });
    const property = fc.property(blocks, fc.integer({ min: 0, max: 8 }), (bytes, timingsAt) => {
      bytes.set(MONITOR_EDIDS.dvi.subarray(0, 8));
      bytes.set([0, 0, 0, 0xfc], 54 + 18 * timingsAt);
      bytes[126] = 255;
      for (const at of [128, 256, 384]) bytes.set(timingsAt & 1 ? [2, 3] : [2, 3, timingsAt], at);
      const found = ours(sealed(bytes));
      expect([found.blocks, reader.beyond()]).toEqual([4, 0]);
      expect(found.name).toMatch(/^[ -~]{1,13}$/);
    });
    fc.assert(property, { seed: 861, numRuns: 300 });
  });
});
