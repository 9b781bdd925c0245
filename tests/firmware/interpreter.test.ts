// The build changes how wasm3 encodes and runs its operations. Here each integer operation runs on the chip and on V8.
import { expect, test } from 'vitest';
import createWabt from 'wabt';
import { sealModule } from '../../tools/build/app.ts';
import { controlModuleName, prebuilt } from '../../tools/build/prebuilt.ts';
import { assembleImage } from '../../tools/build/uf2/layout.ts';
import { uf2ToFlash } from '../../tools/build/uf2/uf2.ts';
import { VirtualBoard } from '../../tools/virtual-board/index.ts';

const ARITHMETIC = 'add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr'.split(' ');
const COMPARISONS = 'eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u'.split(' ');
const PAIRS = [
  ['0x8000000180000001', '0x7fffffff00000021'],
  ['5', '-3'],
  ['0x100000007', '7'],
  ['0x100000000', '0x100000001'],
  ['-9', '-9'],
];
const MEMORY_BYTES = 24 * 1024;

/** wasm3 has a form of each operation for an operand in a slot, and for one in its register. */
const inSlot = (type, name) => `(local.get $${name}_${type})`;
const inRegister = (type, name) => `(${type}.add ${inSlot(type, name)} (${type}.const 0))`;
const ONE = [inSlot, inRegister];
const TWO = [
  [inSlot, inSlot],
  [inSlot, inRegister],
  [inRegister, inSlot],
];

/** Statements that pass each result to a function named for its type. */
function statementsFor(type) {
  const widths = type === 'i64' ? [8, 16, 32] : [8, 16];
  const loads = ['load', ...widths.flatMap((bits) => [`load${bits}_s`, `load${bits}_u`])];
  const binary = (result) => (name) =>
    TWO.map(([first, second]) => `(call $${result} (${type}.${name} ${first(type, 'a')} ${second(type, 'b')}))`);
  const unary = (result, name) => ONE.map((operand) => `(call $${result} (${name} ${operand(type, 'a')}))`);
  return [
    ARITHMETIC.map(binary(type)),
    COMPARISONS.map(binary('i32')),
    ['clz', 'ctz', 'popcnt', ...widths.map((bits) => `extend${bits}_s`)].map((name) => unary(type, `${type}.${name}`)),
    unary('i32', `${type}.eqz`),
    type === 'i64' ? unary('i32', 'i32.wrap_i64') : ['s', 'u'].map((sign) => unary('i64', `i64.extend_i32_${sign}`)),
    ['', ...widths].map((bits) =>
      TWO.map(
        ([address, value]) => `(${type}.store${bits} offset=3 ${address('i32', 'at')} ${value(type, 'a')})
          (call $i64 (i64.load offset=3 (local.get $at_i32))) (i64.store offset=3 (local.get $at_i32) (local.get $b_i64))`,
      ),
    ),
    loads.map((name) => ONE.map((address) => `(call $${type} (${type}.${name} offset=3 ${address('i32', 'at')}))`)),
    TWO.map(([a, b]) => `(call $${type} (select ${a(type, 'a')} ${b(type, 'b')} (local.get $a_i32)))`),
    `(call $${type} (select ${inSlot(type, 'a')} ${inSlot(type, 'b')} ${inRegister('i32', 'a')}))`,
    ONE.map((value) => `(global.set $${type} ${value(type, 'a')}) (call $${type} (global.get $${type}))`),
    // More constants than a function's table holds.
    Array.from({ length: 130 }, (_, index) => `(call $${type} (${type}.const ${-index - 1}))`),
  ].flat(3);
}

const CONTROL = `(loop $again
    (block $last (block $second (block $first (br_table $first $second $last (local.get $at_i32)))
      (call $i32 (i32.const 1))) (call_indirect (param i32) (i32.const 2) (i32.const 0)))
    (br_if $again (i32.ge_s (local.tee $at_i32 (i32.sub (local.get $at_i32) (i32.const 1))) (i32.const 0))))
  (call $i32 (memory.grow (i32.const -1))) (call $i32 (memory.grow (i32.const 0)))`;

async function moduleOf(statements) {
  const text = `(module
    (import "host" "log" (func $log (param i32 i32 i32)))
    (memory 1 1) (table funcref (elem $i32))
    (global $i32 (mut i32) (i32.const 0)) (global $i64 (mut i64) (i64.const 0)) (global $sum (mut i32) (i32.const 0))
    (func (export "setup")
      ${PAIRS.map(([a, b]) => `(call $all (i64.const ${a}) (i64.const ${b}))`).join(' ')}
      (call $log (i32.const 4) (global.get $sum) (i32.const 1)))
    (func $all (param $a_i64 i64) (param $b_i64 i64) (local $a_i32 i32) (local $b_i32 i32) (local $at_i32 i32)
      (local.set $a_i32 (i32.wrap_i64 (local.get $a_i64))) (local.set $b_i32 (i32.wrap_i64 (local.get $b_i64)))
      (local.set $at_i32 (i32.const 8))
      ${statements.join('\n')})
    (func $i64 (param i64)
      (call $i32 (i32.wrap_i64 (local.get 0))) (call $i32 (i32.wrap_i64 (i64.shr_u (local.get 0) (i64.const 32)))))
    (func $i32 (param i32)
      (global.set $sum (i32.add (i32.mul (i32.rotl (global.get $sum) (i32.const 5)) (i32.const 31)) (local.get 0)))))`;
  return (await createWabt()).parseWat('operations.wat', text).toBinary({}).buffer;
}

/** Boots with the module as the stored app, and returns what the board says of it. */
function runOnChip(wasm) {
  const { uf2 } = assembleImage({
    runtime: prebuilt('runtime.bin'),
    control: prebuilt(controlModuleName()),
    settings: Buffer.from('pattern "app"\n'),
    app: sealModule(wasm),
    picture: new Uint8Array(),
  });
  const board = new VirtualBoard({ flash: uf2ToFlash(uf2) });
  let text = '';
  board.runUntil(() => {
    text += board.uart.takeText();
    return text.includes('\n');
  }, 0.2);
  return text.trim();
}

test('each integer operation gives what V8 gives', async () => {
  const wasm = await moduleOf([...statementsFor('i32'), ...statementsFor('i64'), CONTROL]);
  const sums = [];
  const host = { log: (_, sum) => sums.push(`# app:  ${sum}`) };
  new WebAssembly.Instance(new WebAssembly.Module(wasm), { host }).exports.setup();
  expect([runOnChip(wasm)]).toEqual(sums);
});

test.each([
  [`(drop (i64.load offset=8 (i32.const ${MEMORY_BYTES - 16})))`, /^# app: /],
  [`(drop (i64.load offset=8 (i32.const ${MEMORY_BYTES - 15})))`, /out of bounds/],
  [`(i32.store16 (i32.const ${MEMORY_BYTES - 2}) (i32.const 0))`, /^# app: /],
  [`(i32.store16 (i32.const ${MEMORY_BYTES - 1}) (i32.const 0))`, /out of bounds/],
  ['(drop (i32.load8_u offset=65536 (i32.const 0)))', /out of bounds/],
  ['(drop (i32.load8_u offset=8 (i32.const -4)))', /out of bounds/],
])('%s gives %s', async (statement, reply) => {
  expect(runOnChip(await moduleOf([statement]))).toMatch(reply);
});
