/** Where each uncertain figure lies in its range: -1 at the minimum, 0 in the middle, 1 at the maximum. */
export interface Corner {
  name: string;
  outputHigh: number;
  outputLow: number;
  negativeRail: number;
  /** 1 makes the data as late against the clock as the parts allow, at the register and at the connector. */
  dataLateness: number;
}

/** The four extremes of the two output levels, which bound the common mode and the amplitude. */
export const CORNERS: Corner[] = [
  { name: 'typical', outputHigh: 0, outputLow: 0, negativeRail: 0, dataLateness: 0 },
  { name: 'low-late', outputHigh: -1, outputLow: -1, negativeRail: -1, dataLateness: 1 },
  { name: 'high-early', outputHigh: 1, outputLow: 1, negativeRail: 1, dataLateness: -1 },
  { name: 'weak-late', outputHigh: -1, outputLow: 1, negativeRail: -1, dataLateness: 1 },
  { name: 'strong-early', outputHigh: 1, outputLow: -1, negativeRail: 1, dataLateness: -1 },
];
