// `npm run build`. With the argument `tools` it leaves the firmware alone.
import { causeOf } from '../tools/common/errors.ts';
import { bundleTools } from './bundle.ts';

try {
  await bundleTools();
  if (process.argv[2] !== 'tools') await (await import('./cross-compile/index.ts')).buildFirmware();
} catch (error) {
  console.error(causeOf(error));
  process.exitCode = 1;
}
