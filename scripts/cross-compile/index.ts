// Builds dist/firmware/: the runtime's flash image, the control module and the settings checker.
import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { BOARDS } from '../../board/signal/settings/boards.ts';
import {
  type Compiled,
  compileAssemblyScript,
  type WasmFunction,
  wasmInterface,
} from '../../tools/build/compilers/assemblyscript.ts';
import { firmwareModules } from '../../tools/build/generate/firmware-modules.ts';
import { runtimeHeader } from '../../tools/build/generate/runtime-header.ts';
import { usbDescriptorsHeader } from '../../tools/build/generate/usb.ts';
import { controlModuleName, prebuilt } from '../../tools/build/prebuilt.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { hostCallsSource } from './host-calls.ts';
import { kernelImports, kernelPlacements, translateKernels } from './kernels.ts';
import { mergeDataSegments } from './merge-data.ts';
import { PACK_STRINGS } from './packed-strings.ts';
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
const CHECKER = 'checker.wasm';
/** What shapes a module besides its sources. */
const MODULE_TOOLS = ['asconfig.json', 'tools/build/compilers/assemblyscript.ts', 'scripts/cross-compile/index.ts'].map(
  (path) => packagePath(path),
);

function scripts(...names: string[]): string[] {
  return names.map((name) => packagePath('scripts/cross-compile', `${name}.ts`));
}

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
  return compileAssemblyScript([...entries, ...config, ...options], {}, target === 'control' ? [PACK_STRINGS] : []);
}

function buildKernels(): Promise<void> {
  const exportLists = readdirSync(packagePath('firmware/kernels/exports')).sort();
  const entries = ['index.ts', ...exportLists.map((name) => `exports/${name}`)].map(
    (name) => `firmware/kernels/${name}`,
  );
  return stage('kernels', entries, async () => {
    const { wasm, declarations, sources } = await compileFirmware('kernel', entries, '--bindings', 'raw');
    const base = packagePath('build/generated/kernel');
    translateKernels(wasm, base, kernelPlacements());
    writeGenerated({ 'kernel.ts': kernelImports(declarations) });
    return [
      ...MODULE_TOOLS,
      ...scripts('kernels', 'merge-data', 'rewrite'),
      ...sources,
      ...['.wasm', '.c', '.h', '.ts'].map((extension) => base + extension),
    ];
  });
}

function buildModule(name: string, entry: string, ...options: string[]): Promise<void> {
  return stage(name, [entry, options], async () => {
    const { wasm, sources } = await compileFirmware('control', [entry], ...options);
    writeFileSync(packagePath('dist/firmware', name), name === CHECKER ? wasm : mergeDataSegments(wasm));
    return [
      ...MODULE_TOOLS,
      ...scripts('merge-data', 'packed-strings'),
      ...sources,
      packagePath('dist/firmware', name),
    ];
  });
}

/** A module for each board, and one for the capture role. The one runtime has the host calls of them all. */
async function buildControl(): Promise<void> {
  const imports = new Map<string, WasmFunction>();
  const modules = [
    ...BOARDS.map((board, index) => [board, 'index.ts', `BOARD_INDEX=${index}`]),
    ['capture', 'capture-role.ts', 'BOARD_INDEX=0', 'CAPTURE_ROLE=1'],
  ];
  for (const [name, entry, ...constants] of modules) {
    const options = constants.flatMap((constant) => ['--use', constant]);
    await buildModule(controlModuleName(name), `firmware/control/${entry}`, ...options);
    for (const call of wasmInterface(prebuilt(controlModuleName(name))).imports)
      imports.set(`${call.module}.${call.name}`, call);
  }
  const headers = [...runtimeFiles('.h').filter((name) => !name.endsWith('_support.h')), 'kernel.h'];
  writeGenerated({ 'control_calls.c': hostCallsSource('control_calls', [...imports.values()], headers) });
  await buildModule(CHECKER, 'firmware/control/rules/host-entry.ts');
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
