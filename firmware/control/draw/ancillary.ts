import { ancillaryAttach } from '../../../build/generated/kernel';
import { PatternChoice } from '../../../build/generated/settings';
import { onChip } from '../chip';
import { checkAncillary } from '../rules/ancillary';
import { record } from '../rules/packet-room';
import { currentPattern } from '../rules/signal';

/** Adds packets, audio and EDH to a draft that is still empty. An app always gets a record, to add its packets to. */
export function addAncillary(): void {
  // The record may be left from settings that were refused.
  checkAncillary();
  const isNeeded = record.packetCount + record.channels > 0 || record.hasEdh || currentPattern() === PatternChoice.App;
  if (isNeeded) ancillaryAttach(onChip(changetype<usize>(record)));
}
