// Spec files, and the modules that they become for the app sandbox.
import { readdirSync } from 'node:fs';
import { ENGINE } from '../../../board/chip/engine.ts';
import { compileForSandbox, sealModule } from '../../build/app.ts';
import { CompileError } from '../../build/compilers/assemblyscript.ts';
import { InputError } from '../../common/errors.ts';
import { packagePath } from '../../common/paths.ts';

export function shippedSpecs(): string[] {
  const folder = packagePath('tests/specs');
  const names = readdirSync(folder).filter((name) => name.endsWith('.spec.ts'));
  return names.sort().map((name) => packagePath('tests/specs', name));
}

/** The module passes over its first `skippedTests`. */
export async function compileSpec(path: string, skippedTests: number): Promise<Uint8Array> {
  const harness = packagePath('firmware/target-test');
  try {
    const libraries = ['--lib', `${harness}/as-pect.ts`, '--lib', harness];
    const options = [`${harness}/spec/main.ts`, ...libraries, '--use', `SKIPPED_TESTS=${skippedTests}`];
    const module = sealModule((await compileForSandbox(path, ...options)).wasm);
    if (module.length <= ENGINE.APP_MODULE_BYTES) return module;
    throw new CompileError(`It is ${module.length} bytes, and the limit is ${ENGINE.APP_MODULE_BYTES}. Split it.`);
  } catch (error) {
    throw error instanceof CompileError
      ? new InputError(`cannot compile ${path} for the chip:\n${error.message}`)
      : error;
  }
}
