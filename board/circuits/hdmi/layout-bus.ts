// The bus: from the Pico's pins, through a resistor each, along parallel lanes on the front, to the ADV7513.

import { type Point, type Step, VIA } from '../routed/layout.ts';
import { CHROMA, CLOCK, LINES, type Line, LUMA, SPDIF } from './circuit.ts';
import { fromChip, gpioPad, LANES_CENTRE, merged, PICO_LEFT_X, PIN_PITCH, type Region, TAP_X } from './floor-plan.ts';

/** From the top, in the order of the chip's pins. Only C1 and C0 are out of that order, and cross on the back. */
const LANES = [...CHROMA.toReversed(), ...LUMA.slice(3).toReversed(), CLOCK, ...LUMA.slice(0, 3).toReversed()];
const CLOCK_LANE = LANES.indexOf(CLOCK);
const LANE = { top: 32.5, pitch: 0.65, besideClock: 0.35, endX: 61.2 };
/** Of the tracks that gather into the lanes. */
const GATHER_PITCH = 0.6;
/** The last of the lanes that enter the chip from above. */
const [LOWEST_FROM_ABOVE, LOWEST_Y] = [LUMA[6], 36.9];
const FROM_ABOVE = [...CHROMA.slice(2).toReversed(), ...LUMA.slice(6).toReversed()];

export function laneY(line: Line): number {
  const lane = LANES.indexOf(line);
  return LANE.top + lane * LANE.pitch + (Math.sign(lane - CLOCK_LANE) + 1) * LANE.besideClock;
}

/** The far column's resistors are outside it; the clock's and the audio's are beneath the Pico. */
function resistorAt(line: Line): { at: Point; turn: 0 | 180 } {
  const [x, y] = gpioPad(line.gpio);
  return x === PICO_LEFT_X && CHROMA.includes(line) ? { at: [x - 3.4, y], turn: 180 } : { at: [x + 3.4, y], turn: 0 };
}

/** From the resistor to the start of the lane. */
function gather(line: Line): Step[] {
  const bit = CHROMA.indexOf(line);
  const rank = bit >= 0 ? bit : LANES.indexOf(line) - CHROMA.length;
  const intoLane = [{ x: 34.6 + rank * GATHER_PITCH }, { y: laneY(line) }];
  if (line === CLOCK) {
    const [x, y] = gpioPad(LUMA[2].gpio);
    return [{ slant: [x, y - PIN_PITCH / 2] }, ...intoLane];
  }
  if (gpioPad(line.gpio)[0] !== PICO_LEFT_X) return intoLane;
  const out = (bit - 4) * GATHER_PITCH;
  return [{ x: 6 - out }, { y: 25.4 - out }, ...intoLane];
}

/** From the end of the lane to the chip. */
function enter(line: Line): Step[] {
  const pad = `U1.${line.input}`;
  if (FROM_ABOVE.includes(line)) {
    const y = LOWEST_Y - 0.5 * (FROM_ABOVE.indexOf(LOWEST_FROM_ABOVE) - FROM_ABOVE.indexOf(line));
    return [{ x: LANE.endX }, { slant: [66, y] }, { x: pad }, { y: pad }, pad];
  }
  // These two make room for the capacitor at pin 51.
  const aside = { Y5: fromChip(-6.85, -4.1), Y4: fromChip(-6.9, -3.6) }[line.net];
  return [{ x: LANE.endX }, ...(aside ? [{ slant: aside }] : []), { slant: pad }];
}

/** C1 and C0 leave their lanes at the vias that also take them to their buffer. */
const CROSSINGS: Record<string, { tapX: number; back: Step[] }> = {
  C1: { tapX: LANES_CENTRE[0] - TAP_X[9], back: [{ y: 38.7 }, { slant: fromChip(-8.4, -0.55) }] },
  C0: { tapX: LANES_CENTRE[0] - TAP_X[10], back: [{ slant: [66, 42.35] }, { slant: fromChip(-7.3, 0) }] },
};

function busLine(line: Line): Region {
  const { resistor, gpio, input, net } = line;
  const crossing = CROSSINGS[net];
  const start: Step[] = [`${resistor}.2`];
  const onwards = (): Step[] => [...start, ...gather(line), ...(crossing ? [{ x: crossing.tapX }] : enter(line))];
  // The audio passes between the Pico's pins and under the middle of the lower buffer.
  const audio: Step[] = [...start, { x: 16.5 }, VIA, { slant: [32, 54.86] }, { slant: [63, 55.5] }];
  return {
    placements: { [resistor]: resistorAt(line) },
    routes: [
      { path: [`A1.GP${gpio}`, `${resistor}.1`] },
      { path: line === SPDIF ? [...audio, { slant: fromChip(-2.75, 8.6) }, VIA, 'U1.SPDIF'] : onwards() },
      ...(crossing
        ? [
            {
              back: true,
              path: [[crossing.tapX, laneY(line)], ...crossing.back, VIA, { slant: `U1.${input}` }] as Step[],
            },
          ]
        : []),
    ],
    legends: [],
  };
}

export const BUS = merged(LINES.map(busLine));
