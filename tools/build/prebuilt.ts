import { readFileSync } from 'node:fs';
import { causeOf, InputError } from '../common/errors.ts';
import { packagePath } from '../common/paths.ts';

/** A file that `npm run build` made, and that the package carries. */
export function prebuilt(name: string): Buffer<ArrayBuffer> {
  try {
    return readFileSync(packagePath('dist/firmware', name));
  } catch (error) {
    throw new InputError(`cannot read the firmware's ${name}: ${causeOf(error)}; run npm run build`);
  }
}

/** Each board has a control module of its own, with only its drivers in it, and so has the capture role. */
export function controlModuleName(board = 'pico'): string {
  return `control-${board}.wasm`;
}
