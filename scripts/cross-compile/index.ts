// Builds dist/firmware/: the runtime's flash image, the control module and the settings checker.
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { ENGINE } from '../../board/chip/engine.ts';
import { type Compiled, compileAssemblyScript, wasmInterface } from '../../tools/build/compilers/assemblyscript.ts';
import { firmwareModules } from '../../tools/build/generate/firmware-modules.ts';
import { runtimeHeader } from '../../tools/build/generate/runtime-header.ts';
import { usbDescriptorsHeader } from '../../tools/build/generate/usb.ts';
import { prebuilt } from '../../tools/build/prebuilt.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { hostCallsSource } from './host-calls.ts';
import { kernelImports, memoryEnd, translateKernels } from './kernels.ts';
import { mergeDataSegments } from './merge-data.ts';
import { linkProgram, runtimeFiles, runtimeUnits, WASM3_FOLDER } from './runtime.ts';
import { filesUnder, stage } from './stage.ts';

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
/** What shapes a module besides its sources. */
const MODULE_TOOLS = filesUnder('scripts/cross-compile', 'tools/build/compilers');

/** The notices of what is compiled into the firmware, which THIRD-PARTY.md points to. */
const LICENCES = {
  'assemblyscript.txt': 'assemblyscript/LICENSE',
  'assemblyscript-notice.txt': 'assemblyscript/NOTICE',
  'galmuri.txt': 'galmuri/ofl.md',
};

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

function buildKernels(): Promise<void> {
  const exportLists = readdirSync(packagePath('firmware/kernels/exports')).sort();
  const entries = ['index.ts', ...exportLists.map((name) => `exports/${name}`)].map(
    (name) => `firmware/kernels/${name}`,
  );
  return stage('kernels', entries, async () => {
    const { wasm, declarations, sources } = await compileFirmware('kernel', entries, '--bindings', 'raw');
    const base = packagePath('build/generated/kernel');
    translateKernels(wasm, base);
    writeGenerated({ 'kernel.ts': kernelImports(declarations) });
    return [...MODULE_TOOLS, ...sources, ...['.wasm', '.c', '.h', '.ts'].map((extension) => base + extension)];
  });
}

function buildModule(name: string, entry: string, finish = (wasm: Uint8Array) => wasm): Promise<void> {
  return stage(name, entry, async () => {
    const { wasm, sources } = await compileFirmware('control', [entry]);
    writeFileSync(packagePath('dist/firmware', name), finish(wasm));
    return [...MODULE_TOOLS, ...sources, packagePath('dist/firmware', name)];
  });
}

async function buildControl(): Promise<void> {
  await buildModule('control.wasm', 'firmware/control/index.ts', mergeDataSegments);
  const wasm = prebuilt('control.wasm');
  if (memoryEnd(wasm) > ENGINE.CONTROL_MEMORY_BYTES) {
    throw new Error(`the control firmware needs ${memoryEnd(wasm)} bytes, more than CONTROL_MEMORY_BYTES`);
  }
  const headers = [...runtimeFiles('.h').filter((name) => name !== 'wasm/wasm2c_support.h'), 'kernel.h'];
  writeGenerated({ 'control_calls.c': hostCallsSource('control_calls', wasmInterface(wasm).imports, headers) });
  await buildModule('checker.wasm', 'firmware/control/rules/host-entry.ts');
}

/** Repeats only the stages whose inputs have changed since the last build. */
export function buildFirmware(): Promise<void> {
  const inputs = [...filesUnder(...INPUTS), packagePath('asconfig.json')];
  return stage('firmware', [inputs, WASM3_FOLDER], async () => {
    console.error('Compiling the firmware');
    for (const folder of ['build/generated', 'build/objects', 'dist/firmware'])
      mkdirSync(packagePath(folder), { recursive: true });
    writeGenerated({ ...firmwareModules(), 'board.h': runtimeHeader(), 'usb_descriptors.h': usbDescriptorsHeader() });
    await buildKernels();
    await buildControl();
    const elfPath = packagePath('build/runtime.elf');
    writeFileSync(packagePath('dist/firmware/runtime.bin'), await linkProgram(runtimeUnits(), elfPath));
    for (const [name, path] of Object.entries(LICENCES))
      cpSync(packagePath('node_modules', path), packagePath('dist/licenses', name));
    return [...inputs, elfPath, ...filesUnder('dist/firmware', 'dist/licenses')];
  });
}
