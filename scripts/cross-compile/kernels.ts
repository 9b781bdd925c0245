// AssemblyScript → wasm → C. The result is the kernels' own functions without wasm2c's sandbox, which
// runtime/wasm/wasm2c_support.h stands in for.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type WasmFunction, wasmInterface } from '../../tools/build/compilers/assemblyscript.ts';
import { snakeCase } from '../../tools/build/generate/runtime-header.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { memoryEnd } from './merge-data.ts';
import { type Rewrite, rewrite } from './rewrite.ts';

/** Where asconfig.json puts the kernels' memory: the start of SRAM. */
const MEMORY_BASE = 0x20000000;

/** Inlined, these leave the compiler short of registers, and scan-out takes a fifth longer. */
const NOT_INLINED = ['core1-batch/queue/repeat'];
/** Kernels that run only while a scene is drawn, whose size matters more than their speed. */
const COLD = ['on-change/patterns/', 'on-change/brush/', 'on-change/overlay-layout/', 'on-change/overlays/'];
/** Kernels that only some boards run. board/chip/link.ld keeps them with the drivers. */
const DRIVERS = 'drivers/';

/** `path` is a function under firmware/kernels/ or, if it ends in a slash, all of a file or folder. */
function withAttributes(path: string, attributes: string): Rewrite {
  const mangled = `firmware/kernels/${path}`.replaceAll('/', '0x2F').replaceAll('-', '0x2D');
  const from = new RegExp(`static \\w+ w2c_kernel_${mangled}${path.endsWith('/') ? '' : '\\('}`, 'g');
  return { from, to: `__attribute__((${attributes})) $&` };
}

/** How the C compiler is to treat certain of the firmware's kernels. */
export function kernelPlacements(): Rewrite[] {
  const hasDrivers = existsSync(packagePath('firmware/kernels', DRIVERS));
  return [
    ...NOT_INLINED.map((path) => withAttributes(path, 'noinline')),
    ...COLD.map((path) => withAttributes(path, 'minsize, noinline')),
    ...(hasDrivers ? [withAttributes(DRIVERS, 'noinline, section(".driver_text")')] : []),
  ];
}

function withoutLine(start: string): Rewrite {
  return { from: new RegExp(`^ *${start}\\(.*\\n`, 'gm'), to: '' };
}

function withoutFunction(name: string): Rewrite {
  return { from: new RegExp(`^\\S.* ${name}\\([\\s\\S]*?^}\\n`, 'gm'), to: '' };
}

function withoutSandbox(hasImports: boolean): Rewrite[] {
  return [
    ...['FUNC_TYPE_T', 'wasm_rt_allocate_memory', 'assert'].map(withoutLine),
    ...['wasm2c_kernel_free', 'wasm2c_kernel_get_func_type', 'w2c_kernel_memory'].map(withoutFunction),
    ...(hasImports ? [withoutLine('init_instance_import'), withoutFunction('init_instance_import')] : []),
    // With one instance at a fixed address, and every function private, the compiler can keep globals in registers.
    { from: /\(w2c_kernel ?\* ?(instance)?(, )?/g, to: '(' },
    { from: /\(instance, /g, to: '(' },
    { from: /\(instance\)/g, to: '()' },
    { from: /^\w+\*? w2c_kernel/gm, to: 'static $&' },
    { from: /^void wasm2c_kernel/gm, to: 'static $&' },
    { from: /^static const u8 data_segment/gm, to: '__attribute__((section(".flash_rodata"))) $&' },
  ];
}

function argumentNames({ parameters }: WasmFunction): string[] {
  return Array.from({ length: parameters }, (_, index) => `a${index}`);
}

function prototype(exported: WasmFunction): string {
  const parameters = argumentNames(exported).map((name) => `uint32_t ${name}`);
  return `${exported.hasResult ? 'uint32_t' : 'void'} kernel_${snakeCase(exported.name)}(${parameters.join(', ') || 'void'})`;
}

function indexOf(text: string, pattern: RegExp): number {
  const index = text.search(pattern);
  if (index < 0) throw new Error(`wasm2c's output has no ${pattern}`);
  return index;
}

function between(text: string, start: RegExp, end?: RegExp): string {
  const rest = text.slice(indexOf(text, start));
  return end ? rest.slice(0, indexOf(rest, end)) : rest;
}

function sourceFor(wasm: Uint8Array, header: string, code: string, placements: Rewrite[]): string {
  const hasImports = wasmInterface(wasm).imports.length > 0;
  const functions = rewrite("wasm2c's output", between(code, /^static \w+ w2c_kernel_\w+\(w2c_kernel\*/m), [
    ...withoutSandbox(hasImports),
    ...placements,
  ]);
  const wrappers = wasmInterface(wasm).exports.map(
    (exported) =>
      `${prototype(exported)} { ${exported.hasResult ? 'return ' : ''}w2c_kernel_${exported.name}(${argumentNames(exported).join(', ')}); }`,
  );
  return [
    '#include "wasm/wasm2c_support.h"',
    'struct w2c_chip;',
    `${between(header, /^typedef struct w2c_kernel/m, /^ *wasm_rt_memory_t/m)}} w2c_kernel;`,
    'static w2c_kernel state;',
    '#define instance (&state)',
    `__attribute__((section(".bss.kernel_memory"), used)) static u8 kernel_memory[${memoryEnd(wasm) - MEMORY_BASE}];`,
    functions,
    `void kernel_init(void) { wasm2c_kernel_instantiate(${hasImports ? 'NULL' : ''}); }`,
    ...wrappers,
  ].join('\n');
}

/** Writes BASE.wasm, and from it BASE.c and BASE.h, which define `kernel_init` and a function for each export. */
export function translateKernels(wasm: Uint8Array, base: string, placements: Rewrite[] = []): void {
  writeFileSync(`${base}.wasm`, wasm);
  const wasm2c = createRequire(import.meta.url).resolve('wabt/bin/wasm2c');
  execFileSync(process.execPath, [wasm2c, `${base}.wasm`, '-n', 'kernel', '-o', `${base}.c`]);
  writeFileSync(
    `${base}.c`,
    sourceFor(wasm, readFileSync(`${base}.h`, 'utf8'), readFileSync(`${base}.c`, 'utf8'), placements),
  );
  const prototypes = wasmInterface(wasm).exports.map((exported) => `${prototype(exported)};`);
  writeFileSync(
    `${base}.h`,
    ['#pragma once', '#include <stdint.h>', 'void kernel_init(void);', ...prototypes].join('\n'),
  );
}

/** The kernels' exports as imports for the control firmware. Enumerations and objects arrive as plain numbers. */
export function kernelImports(declarations: string): string {
  const plain = (type: string): string => (/^(bool|[iu]\d+|usize)$/.test(type) ? type : 'usize');
  const lines = [...declarations.matchAll(/\/\*\*((?:(?!\*\/)[\s\S])*)\*\/\s*export function (\w+)/g)].map(
    ([, doc, name]) => {
      const parameters = [...doc.matchAll(/@param (\w+) `(.*)`/g)].map(
        ([, parameter, type]) => `${parameter}: ${plain(type)}`,
      );
      const result = /@returns `(.*)`/.exec(doc);
      return `export declare function ${name}(${parameters.join(', ')}): ${result ? plain(result[1]) : 'void'};`;
    },
  );
  return lines.join('\n');
}
