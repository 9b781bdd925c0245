// GOST R 53540-2009 section 5, Tables 3, 4 and 7: the analogue line. Times are in luma sample periods, T.

export const LINE_T = 1188;
export const PULSE_T = 44;
/** From 10% to 90%. */
export const SYNC_EDGE_T = 4;
/** From the end of the picture to 0H. Table 4 prints 32, but only Table 7's 132 makes up the 228 T of blanking. */
export const FRONT_T = 132;
/** From 0H to the start of the picture. */
export const BACK_T = 96;
/** How far inside the digital picture the analogue one may start and end. */
export const PICTURE_INSET_T = 6;

export const SYNC_MV = 300;
export const WHITE_MV = 700;
export const COLOUR_DIFFERENCE_MV = 350;

export const COMPONENTS = ['Y', 'Pb', 'Pr'] as const;

export function outsideTheStandard(formatName: string): string {
  return `the analogue form is defined for the 625-line GOST formats, not for ${formatName}`;
}
