// Clocks the chip. The cycles in which state machines run take nearly all the time, so one such cycle is written out
// as JavaScript for the programs that are loaded, with their settings as constants. Only the plainest cases of OUT,
// IN, WAIT, JMP and NOP are written out; everything else goes to PioMachine.step, which defines them all.
import type { Dma } from './blocks/dma.ts';
import type { Pio } from './blocks/pio.ts';
import type { PioMachine } from './blocks/pio-machine.ts';
import type { Step } from './blocks/pio-step.ts';
import type { Xip } from './blocks/xip.ts';
import type { Core } from './cpu/core.ts';
import type { Timeline } from './timeline.ts';

const [JMP, WAIT, IN, OUT] = [0, 1, 2, 3];
/** SHIFTCTRL's AUTOPUSH, IN_SHIFTDIR and IN_COUNT; and their values for a push of every pin, shifting right. */
const [IN_CONTROLS, AUTOPUSH_RIGHT] = [0x5001f, 0x50000];
const NOP = 0xa042;
const DELAY_AND_SIDE_SET = 0x1f00;
const [OUT_PINS, OUT_X, OUT_Y, OUT_NULL, OUT_PC] = [0, 1, 2, 3, 5];

export interface Clocked {
  time: Timeline;
  pios: Pio[];
  xip: Xip;
  dma: Dma;
  cores: Core[];
}

function jumpSource(m: string, { target, operand, next }: Step): string | undefined {
  const branch = (condition: string) => `${m}.pc = ${condition} ? ${operand} : ${next};`;
  const countDown = (register: string) => `${branch(`${register} !== 0`)} ${register} = (${register} - 1) | 0;`;
  return [branch('true'), branch(`${m}.x === 0`), countDown(`${m}.x`), branch(`${m}.y === 0`), countDown(`${m}.y`)][
    target
  ];
}

function outSource(m: string, machine: PioMachine, { target, count, countMask, next }: Step): string | undefined {
  const { outRight, outBase, outMask, autopull, pullThreshold } = machine;
  const advance = `${m}.pc = ${next};`;
  const rotated = `(value << ${outBase} | value >>> ${32 - outBase})`;
  const effect = {
    [OUT_PINS]: `levels = levels & ${~outMask} | ${rotated} & ${outMask}; ${advance}`,
    [OUT_X]: `${m}.x = value; ${advance}`,
    [OUT_Y]: `${m}.y = value; ${advance}`,
    [OUT_NULL]: advance,
    [OUT_PC]: `${m}.pc = value & 31;`,
  }[target];
  if (effect === undefined || !autopull) return undefined;
  return `
    const value = ${m}.osr >>> ${outRight ? 0 : 32 - count} & ${countMask};
    ${m}.osr = ${count === 32 ? 0 : `${m}.osr ${outRight ? '>>>' : '<<'} ${count} | 0`};
    ${effect}
    if ((${m}.osrCount += ${count}) >= ${pullThreshold}) ${m}.refill(now);`;
}

function pushesRight({ shiftControl }: PioMachine): boolean {
  return (shiftControl & IN_CONTROLS) === AUTOPUSH_RIGHT;
}

function inSource(pio: string, m: string, machine: PioMachine, step: Step): string | undefined {
  const { target, count, countMask, next } = step;
  const base = (machine.pinControl >> 15) & 31;
  if (target !== 0 || base + count >= 32 || !pushesRight(machine) || machine.autopull) return undefined;
  return `
    ${m}.isr = ${m}.isr >>> ${count} | ${pio}.sample(${countMask << base}, now) << ${32 - count - base};
    ${m}.pc = ${next};
    if ((${m}.isrCount += ${count}) >= ${machine.pushThreshold}) ${m}.push(now);`;
}

function waitSource(pio: string, m: string, machine: PioMachine, step: Step): string | undefined {
  const { target, operand, sideMask, next } = step;
  if (target & 3 || sideMask !== 0 || machine.autopull) return undefined;
  return `
    if (${pio}.sample(${1 << operand}, now) ${target ? '===' : '!=='} 0) { ${m}.dueAt += ${machine.period}; break; }
    ${m}.pc = ${next};`;
}

function stepSource(pio: string, m: string, machine: PioMachine, step: Step): string | undefined {
  if (step.opcode === IN) return inSource(pio, m, machine, step);
  if (step.opcode === WAIT) return waitSource(pio, m, machine, step);
  if (step.opcode === OUT) return outSource(m, machine, step);
  if (step.opcode === JMP) return jumpSource(m, step);
  return (step.code & ~DELAY_AND_SIDE_SET) === NOP ? `${m}.pc = ${step.next};` : undefined;
}

function machineSource(pio: string, m: string, machine: PioMachine): string {
  const cases = machine.program.map((step, address) => {
    // Memory that was never loaded holds zeros, which are not worth writing out.
    const source = step.code === 0 || machine.sideSetsDirections ? undefined : stepSource(pio, m, machine, step);
    if (source === undefined) return '';
    return `
      case ${address}: { ${source}
        levels = levels & ${~step.sideMask} | ${step.sideBits};
        ${m}.dueAt += ${machine.period * (1 + step.delay)};
        break;
      }`;
  });
  const isPlain = [
    `${m}.latched === undefined`,
    ...(machine.autopull ? [`${m}.osrCount < ${machine.pullThreshold}`] : []),
    ...(pushesRight(machine) ? [`${m}.rx.level < ${machine.rx.depth}`] : []),
  ].join(' && ');
  return `
    if (${m}.dueAt <= now) switch (${isPlain} ? ${m}.pc : -1) { ${cases.join('')}
      default: ${pio}.levels = levels; ${m}.step(now); levels = ${pio}.levels;
    }`;
}

function sideSetInDelaysSource(pio: string, m: string): string {
  return `
    ${pio}.levels = levels;
    if (${m}.dueAt <= now) ${m}.step(now);
    else if (${m}.delaying !== undefined) ${m}.sideSet(${m}.delaying);
    levels = ${pio}.levels;`;
}

function cycleSource(pios: Pio[]): string {
  const names = ['xip, dma, cores: [core0, core1]'];
  const blocks = pios.map((block, index) => {
    if (block.enabled === 0) return '';
    const pio = `pio${index}`;
    const machineName = (machine: number) => `${pio}sm${machine}`;
    names.push(`pios: { ${index}: ${pio} }, pios: { ${index}: { machines: [${[0, 1, 2, 3].map(machineName)}] } }`);
    const source = block.sideSetsInDelays ? sideSetInDelaysSource : machineSource;
    // The highest-numbered machine goes last, so its write to a pin wins.
    const machines = block.machines.map((machine, number) =>
      block.enabled & (1 << number) ? source(pio, machineName(number), machine) : '',
    );
    return `{ let levels = ${pio}.levels; ${machines.join('')} ${pio}.endCycle(levels, now); }`;
  });
  // What a core writes in one cycle, the DMA and PIO see in the next; so too for the DMA and PIO.
  return `'use strict';
    const { ${names.join(', ')} } = parts;
    return function clockOneCycle(now) {
      ${blocks.join('')}
      if (xip.dueAt <= now) xip.step(now);
      if (dma.dueAt <= now) dma.step(now);
      if (core0.readyAt <= now) core0.step(now);
      if (core1.readyAt <= now) core1.step(now);
    };`;
}

type Cycle = (now: number) => void;

export class RunLoop {
  private readonly compiled = new Map<string, Cycle>();
  /** Undefined while no machine runs. */
  private cycle: Cycle | undefined = undefined;
  private readonly parts: Clocked;

  constructor(parts: Clocked) {
    this.parts = parts;
  }

  /** Runs until the timeline's next pause. */
  run(): void {
    const { pios } = this.parts;
    if (pios.some((pio) => pio.reconfigured)) {
      for (const pio of pios) pio.reconfigured = false;
      this.cycle = pios.some((pio) => pio.enabled !== 0) ? this.compile() : undefined;
    }
    if (this.cycle) this.clockEveryCycle(this.cycle);
    else this.skipIdleCycles();
  }

  private compile(): Cycle {
    const source = cycleSource(this.parts.pios);
    const cycle = this.compiled.get(source) ?? new Function('parts', source)(this.parts);
    this.compiled.set(source, cycle);
    return cycle;
  }

  /** The loop stays outside the compiled function: V8 makes slower code for a function that it optimises in mid-loop. */
  private clockEveryCycle(cycle: Cycle): void {
    const { time } = this.parts;
    let now = time.cycles;
    do {
      cycle(now);
      time.cycles = ++now;
    } while (now < time.pauseAt);
  }

  private skipIdleCycles(): void {
    const { time, dma, xip } = this.parts;
    const [core0, core1] = this.parts.cores;
    let now = time.cycles;
    do {
      if (xip.dueAt <= now) xip.step(now);
      if (dma.dueAt <= now) dma.step(now);
      if (core0.readyAt <= now) core0.step(now);
      if (core1.readyAt <= now) core1.step(now);
      const next = Math.min(core0.readyAt, core1.readyAt, dma.dueAt, xip.dueAt, time.pauseAt);
      now = next > now + 1 ? Math.ceil(next) : now + 1;
      time.cycles = now;
    } while (now < time.pauseAt);
  }
}
