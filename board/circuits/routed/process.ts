// How the boards are made: a four-layer process that board houses offer at their lowest price. Lengths in millimetres.

/** JLCPCB's figures for this stack-up, as several published designs quote them. */
export const STACK_UP = {
  name: 'JLC04161H-7628',
  thickness: 1.6,
  outerCopper: 0.035,
  innerCopper: 0.0152,
  prepreg: { thickness: 0.2104, permittivity: 4.4 },
  core: { thickness: 1.065, permittivity: 4.6 },
  mask: { overCopper: 0.015, overLaminate: 0.03, permittivity: 3.8 },
};

export const RULES = {
  track: 0.15,
  clearance: 0.15,
  via: 0.6,
  drill: 0.3,
  holeToHole: 0.45,
  copperToEdge: 0.4,
  textHeight: 0.8,
  textStroke: 0.15,
};

/** A differential pair on the front, over the plane beneath the prepreg. */
export const PAIR = {
  ohms: 100,
  width: 0.19,
  gap: 0.16,
  /** Poured copper stays this far away, so that it does not lower the impedance. */
  pourClearance: 0.6,
  /** The most by which its two tracks may differ in length. */
  skew: 0.1,
};
