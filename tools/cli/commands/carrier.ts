import { join } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { carrierCircuit } from '../../../board/circuits/carrier/circuit.ts';
import { USUAL_CABLE_M } from '../../circuits/carrier/cases.ts';
import { designFiles } from '../../circuits/carrier/files.ts';
import { simulationText } from '../../circuits/carrier/loop-text.ts';
import { Netlist } from '../../circuits/carrier/netlist.ts';
import { reviewDesign, reviewText } from '../../circuits/carrier/review.ts';
import { simulateCarrier } from '../../circuits/carrier/simulate.ts';
import { Exit } from '../../common/errors.ts';
import { outputFolder, writeFolder } from '../../common/files.ts';
import { ProgressBar, printable, printJson } from '../../common/terminal.ts';
import { formatOf } from '../../measure/flags.ts';

const DEFAULT_FOLDER = join('build', 'carrier');
const MAX_CABLE_M = 300;
/** A shorter line would be quicker than the simulator's step. */
const MIN_CABLE_M = 0.1;

function generate(options: { output: string; bus: string; json?: boolean }): void {
  const netlist = new Netlist(carrierCircuit(options.bus === '10' ? 10 : 20));
  const review = reviewDesign(netlist);
  const files = writeFolder(options.output, designFiles(netlist));
  if (options.json) printJson({ ...review, files });
  else console.log(reviewText(review));
  console.error(`Wrote ${printable(files.join(', '))}`);
  process.exitCode = Exit[review.verdict];
}

function parseList(text: string): string[] {
  return [...new Set(text.split(',').map((item) => item.trim()))];
}

function parseMetres(text: string): number {
  const metres = Number(text.replace(',', '.').replace(/ ?m$/, ''));
  if (metres >= MIN_CABLE_M && metres <= MAX_CABLE_M) return metres;
  throw new InvalidArgumentError(`It must be from ${MIN_CABLE_M} to ${MAX_CABLE_M} metres.`);
}

interface SimulateFlags {
  output: string;
  format: string[];
  case?: string[];
  cable: number;
  json?: boolean;
}

async function simulate(options: SimulateFlags): Promise<void> {
  const formats = options.format.map((format) => formatOf({ format }));
  outputFolder(options.output);
  const bar = new ProgressBar('Simulating');
  const result = await simulateCarrier({
    formats,
    cases: options.case,
    cableM: options.cable,
    folder: options.output,
    onProgress: (fraction) => bar.update(fraction),
  });
  bar.finish();
  if (options.json) printJson(result);
  else console.log(simulationText(result));
  console.error(`Wrote each case's deck and capture to ${printable(options.output)}`);
  process.exitCode = Exit[result.verdict];
}

export function register(program: Command): void {
  const carrier = program.command('carrier').description('generate, check and simulate the line-driver board');
  carrier
    .command('generate', { isDefault: true })
    .description('check the design and write its KiCad netlist, bill of materials, drawing and SPICE deck')
    .option('-o, --output <folder>', 'where to write', DEFAULT_FOLDER)
    .addOption(new Option('--bus <bits>', 'the widest bus that the board carries').choices(['10', '20']).default('20'))
    .option('--json', 'print JSON')
    .action(generate);
  carrier
    .command('simulate')
    .description("drive a SPICE model of the board and cable from the firmware's pins, and check it as scope does")
    .option('-o, --output <folder>', 'where to write the decks and captures', join(DEFAULT_FOLDER, 'captures'))
    .option('--format <names>', 'video formats, with commas between', parseList, ['625i50', '625p50'])
    .option('--case <names>', 'only these cases, with commas between', parseList)
    .option('--cable <metres>', 'the length of the cable', parseMetres, USUAL_CABLE_M)
    .option('--json', 'print JSON')
    .action(simulate);
}
