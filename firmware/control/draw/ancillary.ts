import { ancillaryAttach } from '../../../build/generated/kernel';
import { PatternChoice } from '../../../build/generated/settings';
import { onChip } from '../chip';
import { fillRecord, scratchRecord } from '../rules/ancillary';
import { currentPattern } from '../rules/signal';

/** Adds packets, audio and EDH to a draft that is still empty. An app always gets a record, to add its packets to. */
export function addAncillary(): bool {
  const record = scratchRecord;
  if (!fillRecord(record)) return false;
  const isNeeded = record.packetCount + record.channels > 0 || record.hasEdh || currentPattern() === PatternChoice.App;
  if (isNeeded) ancillaryAttach(onChip(changetype<usize>(record)));
  return true;
}
