import { FLASH_BASE, toUf2 } from '../../tools/build/uf2/uf2.ts';

export function words(...values) {
  return new Uint8Array(Uint32Array.from(values).buffer);
}

/** RP2350 datasheet 5.9.5.1. */
export const MINIMUM_IMAGE_DEF = [0xffffded3, 0x10210142, 0x000001ff, 0, 0xab123579];

/** An image that passes every check but runs nothing. With a build id it also has linecast's directory. */
export function inertImage(buildId?: string) {
  const sections = [{ address: FLASH_BASE + 0x110, bytes: words(...MINIMUM_IMAGE_DEF) }];
  if (buildId) {
    const bytes = Buffer.concat([Buffer.from('LCST'), words(1), Buffer.from(buildId)]);
    sections.push({ address: FLASH_BASE + 0x40000, bytes });
  }
  return toUf2(sections);
}
