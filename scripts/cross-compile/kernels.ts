// AssemblyScript → wasm → C. The result is the kernels' own functions without wasm2c's sandbox, which
// runtime/wasm/wasm2c_support.h stands in for.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type WasmFunction, wasmInterface } from '../../tools/build/compilers/assemblyscript.ts';
import { snakeCase } from '../../tools/build/generate/runtime-header.ts';

/** Where asconfig.json puts the kernels' memory: the start of SRAM. */
const MEMORY_BASE = 0x20000000;

/** Inlined, these leave the compiler short of registers, and scan-out takes a fifth longer. */
const NOT_INLINED = ['repeat'];
/** Kernels that run only while a scene is drawn, whose size matters more than their speed. */
const COLD_KERNEL =
  /^static \w+ w2c_kernel_firmware0x2Fkernels0x2Fon0x2Dchange0x2F(patterns|brush|overlay0x2Dlayout|overlays)0x2F/gm;

/** Where a module's static memory ends. It must export that as MEMORY_END. */
export function memoryEnd(wasm: Uint8Array): number {
  const imports = new Proxy({}, { get: () => new Proxy({}, { get: () => () => 0 }) });
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm as BufferSource), imports);
  return (exports.MEMORY_END as WebAssembly.Global).value;
}

function argumentNames({ parameters }: WasmFunction): string[] {
  return Array.from({ length: parameters }, (_, index) => `a${index}`);
}

function prototype(exported: WasmFunction): string {
  const parameters = argumentNames(exported).map((name) => `uint32_t ${name}`);
  return `${exported.hasResult ? 'uint32_t' : 'void'} kernel_${snakeCase(exported.name)}(${parameters.join(', ') || 'void'})`;
}

function between(text: string, start: RegExp, end?: RegExp): string {
  const from = text.search(start);
  if (from < 0) throw new Error(`wasm2c's output has no ${start}`);
  const rest = text.slice(from);
  return end ? rest.slice(0, rest.search(end)) : rest;
}

function sourceFor(wasm: Uint8Array, header: string, code: string): string {
  const functions = between(code, /^static \w+ w2c_kernel_\w+\(w2c_kernel\*/m)
    .replace(/^FUNC_TYPE_T.*\n|^ *(wasm_rt_allocate_memory|assert|init_instance_import)\(.*\n/gm, '')
    .replace(/^\S.* (wasm2c_kernel_(free|get_func_type)|w2c_kernel_memory|init_instance_import)\([\s\S]*?^}\n/gm, '')
    // With one instance at a fixed address, and every function private, the compiler can keep globals in registers.
    .replace(/\(w2c_kernel ?\* ?(instance)?(, )?|\(instance(, |(?=\)))/g, '(')
    .replace(/^(?=(void|u32\*?|u64) w(asm)?2c_kernel)/gm, 'static ')
    .replace(new RegExp(`^static void \\w+0x2F(${NOT_INLINED.join('|')})\\(`, 'gm'), '__attribute__((noinline)) $&')
    .replace(COLD_KERNEL, '__attribute__((minsize, noinline)) $&')
    .replace(/^static const u8 data_segment/gm, '__attribute__((section(".flash_rodata"))) $&');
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
    `void kernel_init(void) { wasm2c_kernel_instantiate(${header.includes('struct w2c_chip') ? 'NULL' : ''}); }`,
    ...wrappers,
  ].join('\n');
}

/** Writes BASE.wasm, and from it BASE.c and BASE.h, which define `kernel_init` and a function for each export. */
export function translateKernels(wasm: Uint8Array, base: string): void {
  writeFileSync(`${base}.wasm`, wasm);
  const wasm2c = createRequire(import.meta.url).resolve('wabt/bin/wasm2c');
  execFileSync(process.execPath, [wasm2c, `${base}.wasm`, '-n', 'kernel', '-o', `${base}.c`]);
  writeFileSync(`${base}.c`, sourceFor(wasm, readFileSync(`${base}.h`, 'utf8'), readFileSync(`${base}.c`, 'utf8')));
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
