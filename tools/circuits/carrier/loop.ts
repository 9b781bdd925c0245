// From the firmware's pins, through the carrier and the cable in ngspice, to the verdict of `linecast scope`.

import { join } from 'node:path';
import { bareCircuit, carrierCircuit } from '../../../board/circuits/carrier/circuit.ts';
import { linesOf, portsOf } from '../../../board/circuits/carrier/interface.ts';
import type { Line } from '../../../board/circuits/carrier/types.ts';
import type { Format } from '../../../board/signal/formats.ts';
import { Probes } from '../../measure/core/probes.ts';
import { LOAD_OHMS } from '../../measure/core/rules.ts';
import { parallelSetup, type ScopeFlags } from '../../measure/flags.ts';
import { checkParallel, type ScopeResult } from '../../measure/index.ts';
import { captureBench, receivedBits } from './bench.ts';
import type { Case } from './cases.ts';
import type { Corner } from './corners.ts';
import { Netlist } from './netlist.ts';
import { type Bench, type PinRecord, PROBES } from './spice.ts';
import { busiestStretch, type Stimulus } from './stimulus.ts';

export interface CaseResult {
  format: string;
  case: string;
  /** The data line that was simulated beside its clock. */
  line: string;
  cable: number;
  expected: 'pass' | 'fail';
  /** The rows that had to have the expected verdict. */
  rows: string[];
  /** Whether an ideal receiver took from the capture the bits that the firmware sent. */
  bitsIntact: boolean;
  /** `pass` when a sound design passed or a fault was caught. */
  verdict: 'pass' | 'fail' | 'inconclusive';
  capture: string;
  scope: ScopeResult;
}

function verdictOf({ rows, fault }: Case, { checks }: ScopeResult, bitsIntact: boolean): CaseResult['verdict'] {
  const allAre = (verdict: string): boolean =>
    rows.every((id) => checks.find((check) => check.id === id)?.verdict === verdict);
  if (fault) return allAre('fail') ? 'pass' : 'fail';
  if (!bitsIntact || checks.some(({ verdict }) => verdict === 'fail')) return 'fail';
  return allAre('pass') ? 'pass' : 'inconclusive';
}

function reading({ checks }: ScopeResult, id: string): number | undefined {
  return checks.find((check) => check.id === id)?.value ?? undefined;
}

/** Runs cases on one recording of the pins, leaving each one's deck and capture in `folder`. */
export class Loop {
  private readonly stimulus: Stimulus;
  private readonly clock: Line;
  private readonly captures = new Map<string, Promise<string>>();

  constructor(
    private readonly format: Format,
    pins: PinRecord,
    private readonly folder: string,
    private readonly netlist = new Netlist(carrierCircuit(format.busBits)),
  ) {
    const ports = portsOf(format.busBits).map(linesOf);
    const bits = ports.flat().filter(({ role }) => role === 'data');
    this.stimulus = busiestStretch(pins, bits);
    [this.clock] = ports.find((lines) => lines.includes(this.stimulus.line)) ?? ports[0];
  }

  async run(test: Case): Promise<CaseResult> {
    const { name, at, corner, cableM, clockPpm } = test;
    const netlist = test.bare ? new Netlist(bareCircuit(this.format.busBits)) : this.netlist;
    const loadOhms = test.unterminated ? Infinity : LOAD_OHMS;
    const received = await this.capture(name, { netlist, corner, cableM, loadOhms, clockPpm });
    const flags: ScopeFlags = { at };
    if (test.rows.includes('output-impedance')) Object.assign(flags, await this.secondLoad(corner));
    if (test.knownSource) Object.assign(flags, await this.knownSource(corner));
    const scope = this.check(name, flags);
    const bitsIntact = received.length > this.stimulus.bits.length / 2 && this.stimulus.bits.includes(received);
    return {
      format: this.format.name,
      case: name,
      line: this.stimulus.line.name,
      cable: cableM,
      expected: test.fault ? 'fail' : 'pass',
      rows: test.rows,
      bitsIntact,
      verdict: verdictOf(test, scope, bitsIntact),
      capture: `${this.stem(name)}.csv`,
      scope,
    };
  }

  private stem(name: string): string {
    return join(this.folder, `${this.format.name}-${name}`);
  }

  /** Simulates once for each name, and gives the bits that arrived. */
  private capture(name: string, setup: Partial<Bench> & Pick<Bench, 'corner' | 'loadOhms'>): Promise<string> {
    const bench = { netlist: this.netlist, clock: this.clock, data: this.stimulus.line, cableM: 0, ...setup };
    const origin = `the firmware in ${this.format.name}, emulated on the virtual board`;
    const bits =
      this.captures.get(name) ?? captureBench(bench, this.stimulus.record, origin, this.stem(name)).then(receivedBits);
    this.captures.set(name, bits);
    return bits;
  }

  /** Reads the capture back from its file, as `linecast scope` does. A simulator's time base is exact. */
  private check(name: string, flags: ScopeFlags): ScopeResult {
    const pairs = { clock: PROBES.slice(0, 2).join(), data: [PROBES.slice(2).join()] };
    const probes = new Probes([`${this.stem(name)}.csv`], {});
    return checkParallel(parallelSetup(probes, { format: this.format.name, timebasePpm: 0, ...pairs, ...flags }));
  }

  private async secondLoad(corner: Corner): Promise<ScopeFlags> {
    const name = `unloaded-${corner.name}`;
    await this.capture(name, { corner, loadOhms: Infinity });
    return { secondLoad: Infinity, secondCapture: [`${this.stem(name)}.csv`] };
  }

  private async knownSource(corner: Corner): Promise<ScopeFlags> {
    const loaded = `driver-${corner.name}`;
    await this.capture(loaded, { corner, loadOhms: LOAD_OHMS });
    const sourceOhms = reading(this.check(loaded, await this.secondLoad(corner)), 'output-impedance');
    return { sourceOhms, sourceVolts: reading(this.check(`unloaded-${corner.name}`, {}), 'amplitude') };
  }
}
