// The formats of CTA-861 up to 1080p60 that have square or BT.601 pixels. The firmware has its own table.

/** In TMDS clocks and in lines. In an interlaced format the vertical figures are one field's, without its half line. */
export interface Timing {
  width: number;
  hFront: number;
  hSync: number;
  hBack: number;
  height: number;
  vFront: number;
  vSync: number;
  vBack: number;
  interlaced: boolean;
}

export type Aspect = '4:3' | '16:9';

export interface CtaFormat extends Timing {
  vic: number;
  clockHz: number;
  aspect: Aspect;
  syncsPositive: boolean;
  /** How often each pixel is sent. */
  repeat: number;
}

function format(vic: number, megahertz: number, aspect: Aspect, across: number[], down: number[]): CtaFormat {
  const [width, hFront, hSync, hBack] = across;
  const [height, vFront, vSync, vBack] = down;
  const interlaced = [240, 288, 540].includes(height);
  const timing = { width, hFront, hSync, hBack, height, vFront, vSync, vBack, interlaced };
  const repeat = width === 1440 ? 2 : 1;
  return { vic, clockHz: megahertz * 1e6, aspect, syncsPositive: megahertz > 27, repeat, ...timing };
}

function bothAspects(vic: number, across: number[], down: number[]): CtaFormat[] {
  return [format(vic, 27, '4:3', across, down), format(vic + 1, 27, '16:9', across, down)];
}

export const CTA_FORMATS: readonly CtaFormat[] = [
  format(1, 25.175, '4:3', [640, 16, 96, 48], [480, 10, 2, 33]),
  ...bothAspects(2, [720, 16, 62, 60], [480, 9, 6, 30]),
  format(4, 74.25, '16:9', [1280, 110, 40, 220], [720, 5, 5, 20]),
  format(5, 74.25, '16:9', [1920, 88, 44, 148], [540, 2, 5, 15]),
  ...bothAspects(6, [1440, 38, 124, 114], [240, 4, 3, 15]),
  format(16, 148.5, '16:9', [1920, 88, 44, 148], [1080, 4, 5, 36]),
  ...bothAspects(17, [720, 12, 64, 68], [576, 5, 5, 39]),
  format(19, 74.25, '16:9', [1280, 440, 40, 220], [720, 5, 5, 20]),
  format(20, 74.25, '16:9', [1920, 528, 44, 148], [540, 2, 5, 15]),
  ...bothAspects(21, [1440, 24, 126, 138], [288, 2, 3, 19]),
  format(31, 148.5, '16:9', [1920, 528, 44, 148], [1080, 4, 5, 36]),
  format(32, 74.25, '16:9', [1920, 638, 44, 148], [1080, 4, 5, 36]),
  format(33, 74.25, '16:9', [1920, 528, 44, 148], [1080, 4, 5, 36]),
  format(34, 74.25, '16:9', [1920, 88, 44, 148], [1080, 4, 5, 36]),
];

export function lineClocksOf({ width, hFront, hSync, hBack }: Timing): number {
  return width + hFront + hSync + hBack;
}

export function fieldLinesOf({ height, vFront, vSync, vBack, interlaced }: Timing): number {
  return height + vFront + vSync + vBack + (interlaced ? 0.5 : 0);
}

export function fieldRateOf(timing: Timing, clockHz: number): number {
  return clockHz / (lineClocksOf(timing) * fieldLinesOf(timing));
}
