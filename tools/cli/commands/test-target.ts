import type { Command } from 'commander';
import { Exit } from '../../common/errors.ts';
import { inputSize } from '../../common/files.ts';
import type { ConsoleLink } from '../../device/link.ts';
import { withConsole } from '../../device/ports.ts';
import { VIRTUAL_PORT } from '../../device/system.ts';
import { runSpecs } from '../../device/target-test/driver.ts';
import { shippedSpecs } from '../../device/target-test/specs.ts';
import { virtualTarget } from '../../device/target-test/virtual-target.ts';

async function run(files: string[], { port = VIRTUAL_PORT }: { port?: string }): Promise<void> {
  const paths = files.length > 0 ? files : shippedSpecs();
  // A mistyped name is refused before any board is touched.
  for (const path of paths) inputSize(path);
  const runOn = (link: ConsoleLink): Promise<boolean> => runSpecs(link, paths, console.log);
  const passed = await (port === VIRTUAL_PORT ? runOn(await virtualTarget()) : withConsole(port, runOn));
  process.exitCode = passed ? Exit.pass : Exit.fail;
}

export function register(program: Command): void {
  program
    .command('test-target')
    .description('run specs inside wasm3 on the chip, and print TAP')
    .argument('[spec...]', "spec files (default: the firmware's own)")
    .option('--port <port>', "a running board's serial port (default: virtual, an emulated board)")
    .action(run);
}
