import { buildImage } from '../build/image.ts';
import { partsInFlash } from '../build/uf2/layout.ts';
import { type Settings, settingsFromText } from '../build/uf2/settings.ts';
import { UF2_LIMIT_BYTES, uf2ToFlash } from '../build/uf2/uf2.ts';
import { InputError } from '../common/errors.ts';
import { readInput } from '../common/files.ts';

/**
 * The image that `[FILE.uf2] [settings]` means: the file, a new build, or the file with those settings changed.
 * `settings` is undefined for firmware that is not linecast's.
 */
export async function chosenImage(
  file: string | undefined,
  given: Settings,
): Promise<{ uf2: Uint8Array; settings?: Settings }> {
  const uf2 = file === undefined ? undefined : readInput(file, UF2_LIMIT_BYTES);
  const parts = uf2 && partsInFlash(uf2ToFlash(uf2, file));
  if (uf2 && Object.keys(given).length === 0) {
    return { uf2, settings: parts && settingsFromText(Buffer.from(parts.settings).toString()) };
  }
  if (uf2 && !parts) throw new InputError(`${file} is not a linecast image, so it takes no settings`);
  const image = await buildImage(given, parts);
  for (const note of image.notes) console.error(note);
  return image;
}
