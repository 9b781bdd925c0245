// Builds dist/firmware/: the runtime's flash image, the control module and the settings checker.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ENGINE } from '../../board/chip/engine.ts';
import { type Compiled, compileAssemblyScript, wasmInterface } from '../../tools/build/compilers/assemblyscript.ts';
import { firmwareModules } from '../../tools/build/generate/firmware-modules.ts';
import { runtimeHeader } from '../../tools/build/generate/runtime-header.ts';
import { usbDescriptorsHeader } from '../../tools/build/generate/usb.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { hostCallsSource } from './host-calls.ts';
import { kernelImports, memoryEnd, translateKernels } from './kernels.ts';
import { mergeDataSegments } from './merge-data.ts';
import { linkProgram, runtimeFiles, runtimeUnits, WASM3_FOLDER } from './runtime.ts';

const INPUTS = [
  'board/chip',
  'board/signal',
  'board/storage',
  'firmware',
  'runtime',
  'scripts/cross-compile',
  'tools/build/compilers',
  'tools/build/generate',
];
const STAMP = packagePath('dist/firmware/inputs.sha256');

/** The notices of what is compiled into the firmware, which THIRD-PARTY.md points to. */
const LICENCES = {
  'assemblyscript.txt': 'assemblyscript/LICENSE',
  'assemblyscript-notice.txt': 'assemblyscript/NOTICE',
  'galmuri.txt': 'galmuri/ofl.md',
};

function inputsDigest(): string {
  const hash = createHash('sha256').update(relative(packagePath(), WASM3_FOLDER));
  const files = INPUTS.flatMap((folder) => readdirSync(packagePath(folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  for (const path of [...files.sort(), packagePath('asconfig.json'), packagePath('package.json')])
    hash.update(readFileSync(path));
  return hash.digest('hex');
}

function writeGenerated(files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) writeFileSync(packagePath('build/generated', name), `${text}\n`);
}

export function compileFirmware(
  target: 'kernel' | 'control',
  entries: string[],
  ...options: string[]
): Promise<Compiled> {
  const config = ['--baseDir', packagePath(), '--config', packagePath('asconfig.json'), '--target', target];
  return compileAssemblyScript([...entries, ...config, ...options]);
}

async function buildKernels(): Promise<void> {
  const exportLists = readdirSync(packagePath('firmware/kernels/exports')).sort();
  const entries = ['index.ts', ...exportLists.map((name) => `exports/${name}`)].map(
    (name) => `firmware/kernels/${name}`,
  );
  const { wasm, declarations } = await compileFirmware('kernel', entries, '--bindings', 'raw');
  translateKernels(wasm, packagePath('build/generated/kernel'));
  writeGenerated({ 'kernel.ts': kernelImports(declarations) });
}

async function buildControl(): Promise<void> {
  const wasm = mergeDataSegments((await compileFirmware('control', ['firmware/control/index.ts'])).wasm);
  if (memoryEnd(wasm) > ENGINE.CONTROL_MEMORY_BYTES) {
    throw new Error(`the control firmware needs ${memoryEnd(wasm)} bytes, more than CONTROL_MEMORY_BYTES`);
  }
  writeFileSync(packagePath('dist/firmware/control.wasm'), wasm);
  const headers = [...runtimeFiles('.h').filter((name) => name !== 'wasm/wasm2c_support.h'), 'kernel.h'];
  writeGenerated({ 'control_calls.c': hostCallsSource('control_calls', wasmInterface(wasm).imports, headers) });

  const checker = await compileFirmware('control', ['firmware/control/rules/host-entry.ts']);
  writeFileSync(packagePath('dist/firmware/checker.wasm'), checker.wasm);
}

/** Does nothing if no input has changed since the last build. */
export async function buildFirmware(): Promise<void> {
  const digest = inputsDigest();
  const elfPath = packagePath('build/runtime.elf');
  if (existsSync(STAMP) && existsSync(elfPath) && readFileSync(STAMP, 'utf8') === digest) return;
  console.error('Compiling the firmware');
  for (const folder of ['build/generated', 'build/objects', 'dist/firmware'])
    mkdirSync(packagePath(folder), { recursive: true });
  writeFileSync(STAMP, '');
  writeGenerated({ ...firmwareModules(), 'board.h': runtimeHeader(), 'usb_descriptors.h': usbDescriptorsHeader() });
  await buildKernels();
  await buildControl();
  writeFileSync(packagePath('dist/firmware/runtime.bin'), await linkProgram(runtimeUnits(), elfPath));
  for (const [name, path] of Object.entries(LICENCES))
    cpSync(packagePath('node_modules', path), packagePath('dist/licenses', name));
  writeFileSync(STAMP, digest);
}
