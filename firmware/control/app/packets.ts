// An app's own ancillary packets. They pass the same checks as those of the `packets` setting.
import { ancillaryAddress } from '../../../build/generated/kernel';
import { byteWord, MAX_DATA_WORDS } from '../../common/ancillary/packet';
import { RECORD_BYTES } from '../../common/ancillary/record';
import { copy, onChip } from '../chip';
import { fail, problem } from '../problem';
import { scratchRecord } from '../rules/ancillary';
import { hasTime } from '../rules/core0-budget';
import { listPacket } from '../rules/packet-room';
import { checkedArray, hasScene } from './api';
import { rejectCall } from './lifecycle';

const DATA: usize = memory.data(2 * MAX_DATA_WORDS, 2);

export function appAddPacket(place: i32, line: i32, did: u32, sdid: u32, pointer: usize, count: u32): void {
  const bytes = min<u32>(count, MAX_DATA_WORDS);
  const address = hasScene() ? checkedArray(pointer, bytes) : 0;
  if (address === 0) return;
  // From the end, so that each byte is read before a word takes its place.
  copy(onChip(DATA), address, bytes);
  for (let index = i32(bytes) - 1; index >= 0; index--) {
    store<u16>(DATA + 2 * index, byteWord(load<u8>(DATA + index)));
  }
  const record = scratchRecord;
  const copied = onChip(changetype<usize>(record));
  copy(copied, ancillaryAddress(), RECORD_BYTES);
  const fits =
    listPacket(record, place, line, did, sdid, DATA, count) && (hasTime(record) || fail('core 0 has no time for it'));
  if (fits) copy(ancillaryAddress(), copied, RECORD_BYTES);
  else rejectCall('its packet was refused: ').add(problem);
}
