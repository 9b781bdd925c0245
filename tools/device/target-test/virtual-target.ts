import { buildImage } from '../../build/image.ts';
import { ConsoleLink } from '../link.ts';
import { plugIn } from '../virtual.ts';

/** The real firmware on the virtual board. A 25 frames/s format leaves the emulator the least signal to make. */
export async function virtualTarget(): Promise<ConsoleLink> {
  const { uf2 } = await buildImage({ format: '625p25' });
  return new ConsoleLink(plugIn(uf2));
}
