import { SECTION_SETTINGS } from '../../../build/generated/board';
import { Text } from '../../common/text/text';
import { copy, onChip, sectionAddress, sectionSize } from '../chip';
import { readAssignments } from './assignments';
import { resetSettings } from './values';

/** Room for every setting at its longest. */
const DOCUMENT_BYTES: i32 = 3072;

/** All settings as text, on their way to or from flash. */
export const document = Text.over(memory.data(DOCUMENT_BYTES, 4), DOCUMENT_BYTES);

export function readDocument(address: usize, length: i32): Text {
  document.length = min(length, document.capacity);
  copy(onChip(document.bytes), address, document.length);
  return document;
}

/** Assigns the settings that were named when the image was built, and leaves the others. */
export function assignBuildSettings(): void {
  readAssignments(readDocument(sectionAddress(SECTION_SETTINGS), sectionSize(SECTION_SETTINGS)));
}

export function loadBuildSettings(): void {
  resetSettings();
  assignBuildSettings();
}
