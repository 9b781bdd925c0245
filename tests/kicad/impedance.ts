// The impedance of a pair on the stack-up, from the field solver atlc.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { STACK_UP } from '../../board/circuits/routed/process.ts';

const PIXEL_MM = 0.005;
/** The grounded box around the pair: far enough away to change the result by under 0.5%. */
const BOX = { width: 1.3, height: 1.2 };
const COLOURS = { live: 'ff0000', ground: '00ff00', air: 'ffffff', prepreg: 'aa5500', mask: '0055aa' };

/** A 24-bit BMP, which is all that atlc reads. `colourAt` counts rows from the bottom. */
function bitmap(width: number, height: number, colourAt: (x: number, y: number) => string): Buffer {
  const [headerBytes, rowBytes] = [54, Math.ceil((3 * width) / 4) * 4];
  const file = Buffer.alloc(headerBytes + rowBytes * height);
  file.write('BM');
  const fields = {
    2: file.length,
    10: headerBytes,
    14: 40,
    18: width,
    22: height,
    26: 1 + (24 << 16),
    34: rowBytes * height,
  };
  for (const [offset, value] of Object.entries(fields)) file.writeUInt32LE(value, Number(offset));
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      file.writeUIntLE(Number.parseInt(colourAt(x, y), 16), headerBytes + y * rowBytes + 3 * x, 3);
    }
  }
  return file;
}

/** Midway between opposite tracks the field is that of a grounded wall, so half of the pair is solved. */
export function differentialOhms(pair: { width: number; gap: number }, folder: string): number {
  const pixels = (millimetres: number) => Math.round(millimetres / PIXEL_MM);
  const { prepreg, mask, outerCopper } = STACK_UP;
  const [width, height, coat] = [pixels(BOX.width), pixels(BOX.height), pixels(mask.overCopper)];
  const [left, bottom] = [1 + pixels(pair.gap / 2), 1 + pixels(prepreg.thickness)];
  const [right, top] = [left + pixels(pair.width), bottom + pixels(outerCopper)];
  const path = join(folder, 'pair.bmp');
  const colourAt = (x: number, y: number) => {
    if (x === 0 || y === 0 || x === width - 1 || y === height - 1) return COLOURS.ground;
    if (y < bottom) return COLOURS.prepreg;
    if (x >= left && x < right && y < top) return COLOURS.live;
    const overTrack = x >= left - coat && x < right + coat && y < top + coat;
    return overTrack || y < bottom + pixels(mask.overLaminate) ? COLOURS.mask : COLOURS.air;
  };
  writeFileSync(path, bitmap(width, height, colourAt));
  const dielectrics = [
    '-d',
    `${COLOURS.prepreg}=${prepreg.permittivity}`,
    '-d',
    `${COLOURS.mask}=${mask.permittivity}`,
  ];
  const report = execFileSync('atlc', ['-s', '-S', '-c', '0.00001', ...dielectrics, path], { encoding: 'utf8' });
  return 2 * Number(/Zo=\s*([\d.]+)/.exec(report)?.[1]);
}
