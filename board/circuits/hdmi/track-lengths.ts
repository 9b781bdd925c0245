/**
 * All the track of a bus line after its resistor, with its branch to a buffer. KiCad's DRC holds the copper to these,
 * and tests/circuits/hdmi/timing.test.ts shows that they meet the ADV7513's set-up and hold times.
 */
export const BUS_TRACK_MM = { data: { min: 48, max: 125 }, clock: { min: 100, max: 110 } };
