// Behavioural SPICE models of the ECL gates, built from the ratings. They are not the maker's models.
// Inside a model a logic level is -1 or 1 V across 1 Ω, so a capacitance there is a time constant.

import { ECL_OUTPUT } from '../../../board/circuits/carrier/ecl.ts';
import { valueAt } from '../../../board/circuits/carrier/sources.ts';
import type { Corner } from './corners.ts';
import { baseV, SATURATION_A } from './follower.ts';

/** At half the swing, because the corners already hold the error in pulse width that a real threshold makes. */
const CMOS_THRESHOLD_V = 1.65;
const EDGE_TAU_S = 100e-12;
const LATCH_TAU_S = 60e-12;
/** The part of a gate's delay that its own time constants make; a line makes the rest. */
const OWN_DELAY_S = { gate: 90e-12, register: 155e-12 };

export function spiceNumber(value: number): string {
  return String(Number(value.toPrecision(7)));
}

/** A matched line of 1 Ω that delays the current fed into `from`. REL and ABS stop it from adding time points. */
export function delayLine(name: string, from: string, to: string, delay: string): string {
  return `T${name} ${from} 0 ${to} 0 z0=1 td=${delay} rel=100 abs=100\nR${name} ${to} 0 1`;
}

function follower(pin: string, middleV: number, swingV: number): string {
  const ohms = ECL_OUTPUT.resistance.max;
  return `I${pin} 0 base_${pin} ${spiceNumber(middleV / ohms)}
G${pin} 0 base_${pin} edge 0 ${spiceNumber(swingV / ohms)}
R${pin} base_${pin} 0 ${ohms}
D${pin} base_${pin} ${pin} emitter`;
}

export function gateModels(corner: Corner): string {
  const highV = baseV(valueAt(ECL_OUTPUT.high, corner.outputHigh));
  const lowV = baseV(valueAt(ECL_OUTPUT.low, corner.outputLow));
  const [middleV, swingV] = [(highV + lowV) / 2, (highV - lowV) / 2];
  return `.model emitter d is=${SATURATION_A}
.subckt output state q qn delay=1n
${delayLine('delay', 'state', 'late', '{delay}')}
Gedge 0 edge late 0 1
Redge edge 0 1
Cedge edge 0 ${EDGE_TAU_S}
${follower('q', middleV, swingV)}
${follower('qn', middleV, -swingV)}
.ends
.subckt translator d q qn delay=1n
Bstate 0 state i=tanh((v(d)-${CMOS_THRESHOLD_V})/0.4)
Xout state q qn output delay={delay-${OWN_DELAY_S.gate}}
.ends
.subckt buffer d dn q qn delay=1n
Bstate 0 state i=tanh(v(d,dn)/0.25)
Xout state q qn output delay={delay-${OWN_DELAY_S.gate}}
.ends
.subckt register d dn c cn q qn delay=1n
Bmaster 0 master i=(1-tanh(v(c,cn)/0.1))/2*(tanh(v(d,dn)/0.1)-v(master))
Cmaster master 0 ${LATCH_TAU_S}
Rmaster master 0 1meg
Bslave 0 slave i=(1+tanh(v(c,cn)/0.1))/2*(v(master)-v(slave))
Cslave slave 0 ${LATCH_TAU_S}
Rslave slave 0 1meg
Bstate 0 state i=tanh(v(slave)/0.3)
Xout state q qn output delay={delay-${OWN_DELAY_S.register}}
.ends`;
}
