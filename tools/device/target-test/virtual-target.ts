import { buildImage } from '../../build/uf2/build.ts';
import { uf2ToFlash } from '../../build/uf2/uf2.ts';
import { VirtualBoard } from '../../virtual-board/index.ts';
import { ConsoleLink } from '../link.ts';
import { VirtualUsb } from '../virtual.ts';

/** The real firmware on the virtual board. A 25 frames/s format leaves the emulator the least signal to make. */
export async function virtualTarget(): Promise<ConsoleLink> {
  const { uf2 } = await buildImage({ format: '625p25' });
  return new ConsoleLink(new VirtualUsb(new VirtualBoard({ flash: uf2ToFlash(uf2) })));
}
