// Chooses the rendition of the stored picture that the settings call for, and shows it.

import * as layout from '../../../board/storage/picture-layout';
import { SECTION_PICTURE } from '../../../build/generated/board';
import { pictureLoad, sceneRowSource } from '../../../build/generated/kernel';
import { EdhChoice, PatternChoice } from '../../../build/generated/settings';
import { Scan } from '../../common/video/format';
import { Source } from '../../common/video/scene-types';
import { copy, flashDataLines, onChip, sectionAddress, sectionSize } from '../chip';
import { complain, fail } from '../problem';
import { currentFormat, currentPattern, hasCrc, isAnamorphic, pictureRows, whiteCode } from '../rules/signal';
import { choice, Setting } from '../settings/values';
import { clear, show } from './painting';

const WORD: usize = memory.data(4, 4);
const NO_RENDITION: i32 = 0;
const QUAD_LINES: i32 = 4;

function wordAt(offset: i32): i32 {
  copy(onChip(WORD), sectionAddress(SECTION_PICTURE) + offset, 4);
  return load<i32>(WORD);
}

function isVersion1(): bool {
  return wordAt(layout.HEADER_VERSION) === 1;
}

/** A field of an entry, which is 0 if the entry is too old to have it. */
function laterField(entry: i32, field: i32): i32 {
  return isVersion1() ? 0 : wordAt(entry + field);
}

/** The offset of the entry for the current format. */
function findRendition(): i32 {
  const format = currentFormat();
  const entryBytes = isVersion1() ? layout.RENDITION_BYTES_V1 : layout.RENDITION_BYTES;
  for (let index = 0, count = wordAt(layout.HEADER_RENDITIONS); index < count; index++) {
    const entry = layout.HEADER_BYTES + index * entryBytes;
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
    (isVersion1() || wordAt(layout.HEADER_VERSION) === layout.PICTURE_VERSION) &&
    wordAt(layout.HEADER_SEAL) === wordAt(size - 4)
  );
}

const ADVICE = '; build the firmware again to change it';

function wasBuiltFor(setting: string, offset: i32, wanted: i32): bool {
  if (wordAt(offset) === wanted) return true;
  complain('the picture was built for ').put(setting).put(' ').number(wordAt(offset)).put(ADVICE);
  return false;
}

function wasBuiltOtherwise(how: string): bool {
  complain('the picture was built ').put(how).put(ADVICE);
  return false;
}

/** Whether the picture in flash can be shown with these settings, if they ask for it. */
export function checkStoredPicture(): bool {
  if (currentPattern() !== PatternChoice.Image) return true;
  if (!isWhole()) return fail('the picture in flash is incomplete or of another version; flash the firmware again');
  if (flashDataLines() < QUAD_LINES) {
    return fail(
      "a picture needs quad reads, and this board's flash has quad mode (its QE bit) off; patterns still work",
    );
  }
  const entry = findRendition();
  if (entry === NO_RENDITION) return wasBuiltOtherwise('for other formats');
  const hasEdh = currentFormat().allowsEdh && choice(Setting.Edh) === EdhChoice.On;
  if ((hasCrc() || hasEdh) && laterField(entry, layout.RENDITION_BANDS_OFFSET) === 0) {
    return wasBuiltOtherwise('without the CRCs that crc and edh need');
  }
  if (laterField(entry, layout.RENDITION_ANAMORPHIC) !== i32(isAnamorphic())) {
    return wasBuiltOtherwise('for the other aspect');
  }
  return (
    wasBuiltFor('white', layout.HEADER_WHITE, whiteCode()) &&
    (currentFormat().stripRows === 0 || wasBuiltFor('active', layout.HEADER_ACTIVE, pictureRows()))
  );
}

/** Puts the picture, which has passed `checkStoredPicture`, into the draft. */
export function drawPicture(): void {
  const section = sectionAddress(SECTION_PICTURE);
  const entry = findRendition();
  pictureLoad(section, section + entry, laterField(entry, layout.RENDITION_BANDS_OFFSET));
  const top = wordAt(entry + layout.RENDITION_TOP);
  clear();
  sceneRowSource(show(top, top + wordAt(entry + layout.RENDITION_ROWS)), Source.Picture);
}
