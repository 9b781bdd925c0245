// The worst-case timing budget, from the delays along the netlist, against the note to GOST R 53540-2009 Figure 11.

import { FANOUT_SKEW, REGISTER_TIMING } from '../../../board/circuits/carrier/ecl.ts';
import { LAYOUT_SKEW, linesOf, portsOf } from '../../../board/circuits/carrier/interface.ts';
import { GPIO_PAD } from '../../../board/circuits/carrier/pico.ts';
import type { Rating, Source } from '../../../board/circuits/carrier/sources.ts';
import { FORMATS } from '../../../board/signal/formats.ts';
import type { Rule } from '../../measure/core/check.ts';
import { parallelRules } from '../../measure/core/rules.ts';
import type { Netlist, Signal, Stage } from './netlist.ts';

export const GOST_CLOCKS_HZ = [
  ...new Set(FORMATS.filter((format) => format.family === 'gost').map((format) => format.clockHz)),
];

export interface Term {
  label: string;
  seconds: number;
  source: Source;
}

export interface Budget {
  id: 'data-timing' | 'clock-width' | 'setup' | 'hold' | 'without-register';
  line: string;
  clockHz: number;
  allowedS: number;
  terms: Term[];
  usedS: number;
}

function termOf({ label, max, source }: Rating): Term {
  return { label, seconds: max, source };
}

/** The most by which the first path can be slower than the second. A part that is in both adds only its own skew. */
function lag(label: string, slow: Stage[], fast: Stage[]): Term {
  const own = (path: Stage[], other: Stage[]) =>
    path.filter((stage) => !other.some(({ component }) => component === stage.component));
  const sharedPart = slow.some((stage) => !fast.includes(stage) && !own(slow, fast).includes(stage));
  const seconds =
    own(slow, fast).reduce((sum, { gate }) => sum + gate.delay.max, 0) -
    own(fast, slow).reduce((sum, { gate }) => sum + gate.delay.min, 0) +
    (sharedPart ? FANOUT_SKEW.max : 0);
  const sources = [...slow, ...fast].map(({ gate }) => gate.delay.source);
  return { label, seconds, source: sources.includes('unconfirmed') ? 'unconfirmed' : (sources[0] ?? 'requirement') };
}

function spread(label: string, first: Stage[], second: Stage[]): Term {
  const [late, early] = [lag(label, first, second), lag(label, second, first)];
  return late.seconds > early.seconds ? late : early;
}

function lineBudgets(line: string, data: Signal, clock: Signal, clockHz: number): Budget[] {
  const periodS = 1 / clockHz;
  const budget = (id: Budget['id'], allowedS: number, terms: Term[]): Budget => {
    return { id, line, clockHz, allowedS, terms, usedS: terms.reduce((sum, term) => sum + term.seconds, 0) };
  };
  const rules = parallelRules(clockHz);
  const toleranceS = ({ limit }: Rule): number => (limit.max ?? 0) - periodS / 2;
  const windowS = toleranceS(rules.dataTiming);
  const always = [termOf(GPIO_PAD.pulseError), termOf(LAYOUT_SKEW)];
  const fromPins = [termOf(GPIO_PAD.skew), ...always];
  const width = budget('clock-width', toleranceS(rules.width), [termOf(GPIO_PAD.pulseError)]);
  const { retimedBy } = data;
  // The pins change as clock A falls, and a register's outputs as its own clock rises.
  const changesAsARises = retimedBy !== undefined && !retimedBy.inverted;
  const wrongEdge: Term[] =
    changesAsARises === clock.inverted
      ? []
      : [{ label: 'the data changes as the clock rises', seconds: periodS / 2, source: 'gost' }];
  if (!retimedBy) {
    const terms = [...wrongEdge, spread('delay spread', data.stages, clock.stages), ...fromPins];
    return [budget('data-timing', windowS, terms), width];
  }
  const registerAt = data.stages.findIndex(({ gate }) => gate.kind === 'register');
  const before = data.stages.slice(0, registerAt);
  const launch = [...retimedBy.stages, ...data.stages.slice(registerAt)];
  const holdS = changesAsARises ? periodS / 2 : 0;
  return [
    budget('without-register', windowS, [spread('translator spread', before, clock.stages.slice(0, 1)), ...fromPins]),
    budget('data-timing', windowS, [
      ...wrongEdge,
      spread('register against clock driver, with the skew of the fan-out', launch, clock.stages),
      ...always,
    ]),
    width,
    budget('setup', periodS - holdS, [
      lag('slowest data against fastest clock', before, retimedBy.stages),
      termOf(REGISTER_TIMING.setup),
      ...fromPins,
    ]),
    budget('hold', holdS, [
      lag('slowest clock against fastest data', retimedBy.stages, before),
      termOf(REGISTER_TIMING.hold),
      ...fromPins,
    ]),
  ];
}

/** Each budget at each clock rate, for the line that has the least margin. */
export function timingBudgets(netlist: Netlist): Budget[] {
  const worst = new Map<string, Budget>();
  const marginS = (budget: Budget): number => budget.allowedS - budget.usedS;
  for (const clockHz of GOST_CLOCKS_HZ) {
    for (const [clockLine, ...bits] of portsOf(netlist.circuit.busBits).map(linesOf)) {
      const clock = netlist.traceLine(clockLine);
      for (const line of bits) {
        const data = netlist.traceLine(line);
        for (const budget of data && clock ? lineBudgets(line.name, data, clock, clockHz) : []) {
          const key = `${budget.id} ${clockHz}`;
          const known = worst.get(key);
          if (!known || marginS(budget) < marginS(known)) worst.set(key, budget);
        }
      }
    }
  }
  return [...worst.values()];
}
