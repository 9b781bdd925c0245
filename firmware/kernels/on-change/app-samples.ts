import { legalCode } from '../../common/video/words';
import { raster } from '../shared/raster';
import { canvasAt } from './canvas';

/** Copies an app's 16-bit codes to the canvas. They may be at any address, and are made legal. */
export function paintSamples(component: i32, left: i32, address: usize, count: i32): void {
  if (left <= -count) return;
  for (let index = max(-left, 0), end = min(count, raster.format.width - left); index < end; index++) {
    const code = i32(load<u8>(address + 2 * index)) | (i32(load<u8>(address + 2 * index, 1)) << 8);
    store<u16>(canvasAt(component, left + index), legalCode(code));
  }
}
