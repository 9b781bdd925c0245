// Chooses the rendition of the stored picture that the settings call for, and shows it.

import * as layout from '../../../board/storage/picture-layout';
import { SECTION_PICTURE } from '../../../build/generated/board';
import { pictureLoad, sceneRowSource } from '../../../build/generated/kernel';
import { PatternChoice } from '../../../build/generated/settings';
import { Family, Scan } from '../../common/video/format';
import { Source } from '../../common/video/scene-types';
import { copy, onChip, sectionAddress, sectionSize } from '../chip';
import { complain, fail } from '../problem';
import { currentFormat, currentPattern, pictureRows, whiteCode } from '../rules/signal';
import { clear, show } from './painting';

const WORD: usize = memory.data(4, 4);
const NO_RENDITION: i32 = 0;

function wordAt(offset: i32): i32 {
  copy(onChip(WORD), sectionAddress(SECTION_PICTURE) + offset, 4);
  return load<i32>(WORD);
}

/** The offset of the entry for the current format. */
function findRendition(): i32 {
  const format = currentFormat();
  for (let index = 0, count = wordAt(layout.HEADER_RENDITIONS); index < count; index++) {
    const entry = layout.HEADER_BYTES + index * layout.RENDITION_BYTES;
    const isMatch =
      wordAt(entry + layout.RENDITION_WIDTH) === format.width &&
      wordAt(entry + layout.RENDITION_FRAME_RATE_HZ) === format.nominalFrameRate &&
      wordAt(entry + layout.RENDITION_FIELDS) === (format.scan === Scan.Progressive ? 1 : 2);
    if (isMatch) return entry;
  }
  return NO_RENDITION;
}

function isWhole(): bool {
  const size = sectionSize(SECTION_PICTURE);
  return (
    size > layout.HEADER_BYTES &&
    wordAt(layout.HEADER_MAGIC) === layout.PICTURE_MAGIC &&
    wordAt(layout.HEADER_VERSION) === layout.PICTURE_VERSION &&
    wordAt(layout.HEADER_SEAL) === wordAt(size - 4)
  );
}

function wasBuiltFor(setting: string, offset: i32, wanted: i32): bool {
  if (wordAt(offset) === wanted) return true;
  const advice = '; build the firmware again to change it';
  complain('the picture was built for ').put(setting).put(' ').number(wordAt(offset)).put(advice);
  return false;
}

/** Whether the picture in flash can be shown with these settings, if they ask for it. */
export function checkStoredPicture(): bool {
  if (currentPattern() !== PatternChoice.Image) return true;
  if (!isWhole()) return fail('the picture in flash is incomplete or of another version; flash the firmware again');
  if (findRendition() === NO_RENDITION) {
    return fail('the picture was built for formats of another width; build the firmware again for this one');
  }
  return (
    wasBuiltFor('white', layout.HEADER_WHITE, whiteCode()) &&
    (currentFormat().family !== Family.Gost || wasBuiltFor('active', layout.HEADER_ACTIVE, pictureRows()))
  );
}

/** Puts the picture, which has passed `checkStoredPicture`, into the draft. */
export function drawPicture(): void {
  const section = sectionAddress(SECTION_PICTURE);
  const entry = findRendition();
  pictureLoad(section, section + entry);
  const top = wordAt(entry + layout.RENDITION_TOP);
  clear();
  sceneRowSource(show(top, top + wordAt(entry + layout.RENDITION_ROWS)), Source.Picture);
}
