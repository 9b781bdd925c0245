// A picture that is encoded once, and then shown by the real image with various settings.
import { expect } from 'vitest';
import { buildImage } from '../../tools/build/image.ts';
import { partsInFlash } from '../../tools/build/uf2/layout.ts';
import { uf2ToFlash } from '../../tools/build/uf2/uf2.ts';
import { simulate } from '../../tools/simulate/simulate.ts';
import { expectationsOf } from '../../tools/simulate/verdict.ts';
import { VirtualBoard } from '../../tools/virtual-board/index.ts';
import { scratchFolder } from './cli.ts';
import { Rig } from './rig.ts';

const scratch = scratchFolder();
/** A word from flash takes 23 cycles. */
const SLOW_FLASH = { costScale: 1.15 };

export const OVERLAYS = { ident: 'CAMERA 1', motion: 'on', timecode: '23:59:59:00', audio: 'tone' };

/** `boot` starts the image that has these parts, with any further settings. */
export function showing(parts) {
  async function boot(more = {}, boardOptions = SLOW_FLASH) {
    const image = await buildImage(more, parts);
    return { image, board: new VirtualBoard({ flash: uf2ToFlash(image.uf2), ...boardOptions }) };
  }
  return {
    parts,
    boot,
    rig: async (more, boardOptions) => new Rig((await boot(more, boardOptions)).board).awaitSignal(),
    /** The first frames after reset, which must pass the verdict: legal words, right CRCs, no stall and no late line. */
    async send(more, frames = 1, boardOptions = SLOW_FLASH) {
      const { image, board } = await boot(more, boardOptions);
      const pictures = [];
      const onFrame = (frame) => pictures.push(frame.picture);
      const { problems, report } = simulate(board, { ...expectationsOf(image.settings), frames, onFrame });
      expect({ problems, errors: report.errors }).toEqual({ problems: [], errors: [] });
      return pictures.slice(0, frames);
    },
  };
}

export async function stored(picture, settings = {}) {
  const path = scratch(`${picture.width}x${picture.height}.png`);
  await picture.image().png({ compressionLevel: 0 }).toFile(path);
  const { uf2, notes } = await buildImage({ ...settings, image: path });
  return { notes, ...showing(partsInFlash(uf2ToFlash(uf2))) };
}
