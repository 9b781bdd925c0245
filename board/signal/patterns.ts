export interface Pattern {
  name: string;
  description: string;
}

/** What the `pattern` setting takes. The first is the default. firmware/kernels/on-change/patterns/ draws them. */
export const PATTERNS: readonly Pattern[] = [
  { name: 'bars100', description: '100% colour bars: eight equal bars, white to black' },
  { name: 'bars75', description: '75% colour bars: eight equal bars, white to black' },
  { name: 'bars-reversed', description: '100% colour bars, in reverse order in the lower half' },
  { name: 'rp219', description: 'SMPTE RP 219 bars, with 75% white and black in the two optional patches' },
  { name: 'rp219-iq', description: 'SMPTE RP 219 bars, with -I and +Q in the two optional patches' },
  { name: 'black', description: 'Black' },
  { name: 'field', description: 'Flat field of the colour that `colour` names' },
  { name: 'window', description: 'Window of that colour on black, half as wide and high as the picture' },
  { name: 'pluge', description: 'PLUGE: bars at -2%, +2% and +4% on black, and four grey patches' },
  { name: 'stairs5', description: 'Five luma steps from black to white' },
  { name: 'stairs10', description: 'Ten luma steps from black to white' },
  { name: 'ramp', description: 'Luma ramp from black to white' },
  { name: 'ramp-limit', description: 'Luma ramp over all legal codes, 4 to 1019' },
  { name: 'ramp-shallow', description: 'Y, Cb and Cr rise through the 64 codes round 512' },
  { name: 'ramp-chroma', description: 'Cb ramp above a Cr ramp, 64 to 960, on mid grey' },
  { name: 'multiburst', description: 'Sine packets up to 0.4 of the sample rate: luma above, chroma below' },
  { name: 'sweep', description: 'Line sweep from 0 to 0.4 of the sample rate: luma above, chroma below' },
  { name: 'pulse-bar', description: '2T pulse and bar: luma above, chroma below' },
  { name: 'bowtie', description: 'Bowtie, for delay and gain between luma and chroma, with delay markers' },
  { name: 'cosite', description: 'Co-siting pulse: Y, Cb and Cr peak on the same sample' },
  { name: 'markers', description: 'Active-picture markers on the first and last lines and samples' },
  { name: 'grid', description: 'Convergence grid of square cells' },
  { name: 'checkerboard', description: 'Black and white squares' },
  { name: 'checkfield', description: 'SDI check field: equaliser test above, PLL test below' },
  { name: 'walking-bit', description: 'Bus test: a walking one above, a walking zero below' },
  { name: 'toggle', description: 'Bus test: every wire changes on every clock, against its neighbours' },
  { name: 'testcard', description: 'Test card with a circle, grid, bars, bursts, grey scale and 4:3 markers' },
  { name: 'motion', description: 'A block that steps along a scale each field, to show frozen or swapped fields' },
  { name: 'image', description: 'The picture that --image put into the firmware' },
  { name: 'app', description: "The user's app" },
];
