import { PINS } from '../../../board/chip/pins.ts';
import { linesOf, portsOf } from '../../../board/circuits/carrier/interface.ts';
import { LOAD_OHMS } from '../../measure/core/rules.ts';
import { billOfMaterials } from './bom.ts';
import { USUAL_CABLE_M } from './cases.ts';
import { CORNERS } from './corners.ts';
import { wiringDrawing } from './drawing.ts';
import { kicadNetlist } from './kicad.ts';
import type { Netlist } from './netlist.ts';
import { type PinRecord, spiceDeck } from './spice.ts';
import { GOST_CLOCKS_HZ } from './timing.ts';

/** Every run of up to four equal bits, twice. */
const TEST_BITS = '000010011010111100001001101011110000';

/** Ideal pins, for a deck that stands without the firmware. */
function testPins(clockHz: number): PinRecord {
  const levels = [...TEST_BITS].flatMap((bit) =>
    [PINS.clockB, PINS.clockA].map((highClock) => (Number(bit) << PINS.data) | (1 << highClock)),
  );
  return { timesS: levels.map((_, index) => index / (2 * clockHz)), levels };
}

/** The design files, by name. */
export function designFiles(netlist: Netlist): Record<string, string> {
  const [clock, data] = linesOf(portsOf(netlist.circuit.busBits)[0]);
  const bench = { netlist, clock, data, corner: CORNERS[0], cableM: USUAL_CABLE_M, loadOhms: LOAD_OHMS };
  const clockHz = Math.max(...GOST_CLOCKS_HZ);
  return {
    'carrier.net': kicadNetlist(netlist),
    'carrier-bom.csv': billOfMaterials(netlist.circuit),
    'carrier.svg': wiringDrawing(netlist),
    'carrier.cir': spiceDeck(bench, testPins(clockHz), `an ideal test sequence at ${clockHz / 1e6} MHz`),
  };
}
