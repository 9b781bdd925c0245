// A twisted pair with skin effect, as two travelling waves. Only the differential signal is a line: the common mode
// arrives unchanged and unloaded, since the receiver has no path to ground.

import { CABLE } from '../../../board/circuits/carrier/interface.ts';
import { LOAD_OHMS } from '../../measure/core/rules.ts';
import { delayLine, spiceNumber } from './spice-parts.ts';

const LIGHT_M_PER_S = 299_792_458;
const DB_PER_NEPER = 20 / Math.LN10;
const SHELF_RATIO = 5;
/** A deeper shelf would spread beyond its own step. */
const DEEPEST_SHELF_NEPERS = 1;
const SHELVES_HZ = Array.from({ length: 6 }, (_, index) => 0.4e6 * SHELF_RATIO ** index);

export function cableDelayS(lengthM: number): number {
  return lengthM / (CABLE.velocity.max * LIGHT_M_PER_S);
}

/**
 * Skin effect is exp(-√(sτ)), and √s is the integral of s/(s + ω) dω/(π√ω). Each step of that integral becomes a shelf
 * filter, which gives the loss its true phase as well.
 */
function skinEffect(lengthM: number): string {
  const nepersAt1MHz = (CABLE.loss.max * lengthM) / 100 / DB_PER_NEPER;
  const shelves = SHELVES_HZ.flatMap((hz) => {
    const nepers = (nepersAt1MHz * Math.sqrt((2 * hz) / 1e6) * Math.log(SHELF_RATIO)) / Math.PI;
    const count = Math.ceil(nepers / DEEPEST_SHELF_NEPERS);
    return Array.from({ length: count }, () => ({ hz, floor: Math.exp(-nepers / count) }));
  });
  const lines = shelves.map(({ hz, floor }, index) => {
    const poleRadPerS = 2 * Math.PI * hz * Math.sqrt(floor);
    const [from, to] = [`w${index}`, index === shelves.length - 1 ? 'sent' : `w${index + 1}`];
    return `G${index} 0 ${to} ${from} 0 1
Rfloor${index} ${to} m${index} ${spiceNumber(floor)}
Rshelf${index} m${index} 0 ${spiceNumber(1 - floor)}
C${index} m${index} 0 ${spiceNumber(1 / (poleRadPerS * (1 - floor)))}`;
  });
  return lines.join('\n');
}

export function cableModel(lengthM: number): string {
  const loopOhms = spiceNumber((CABLE.resistance.max * lengthM) / 100);
  // The resistance is split between the ends. What leaves an end is twice its voltage, less what arrives there.
  return `.subckt cable_end a b arriving sent
Rwire a line ${loopOhms}
Rline line b ${LOAD_OHMS}
Garrive b line arriving 0 ${spiceNumber(1 / LOAD_OHMS)}
Gtwice 0 leaving line b 2
Gless 0 leaving arriving 0 -1
${delayLine('flight', 'leaving', 'w0', spiceNumber(cableDelayS(lengthM)))}
${skinEffect(lengthM)}
.ends
.subckt cable a b far_a far_b
Xnear a b backward forward cable_end
Xfar far_a far_b forward backward cable_end
Bcommon far_b 0 v=(v(a)+v(b)-v(far_a,far_b))/2
.ends`;
}
