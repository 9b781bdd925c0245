// Gives a draft scene its record of audio and packets.
import { RECORD_BYTES } from '../../common/ancillary/record';
import { prepareAudio } from '../core0-batch/audio';
import { prepareEdh } from '../core0-batch/edh';
import { recordOf } from '../shared/packet-runs';
import { draftScene, sceneReserve, sceneUseEdh } from '../shared/scene';

/** Gives the draft a copy of a record. Call it before anything is drawn, while there is sure to be room. */
export function ancillaryAttach(source: usize): void {
  const draft = draftScene();
  draft.ancillary = sceneReserve(RECORD_BYTES);
  const record = recordOf(draft);
  memory.copy(changetype<usize>(record), source, RECORD_BYTES);
  prepareAudio(record);
  if (record.hasEdh) {
    prepareEdh();
    sceneUseEdh();
  }
}

/** The record that `ancillaryAttach` gave the draft, or the scene that it is a copy of. */
export function ancillaryAddress(): usize {
  return changetype<usize>(recordOf(draftScene()));
}

export function ancillaryDropAppPackets(): void {
  const record = recordOf(draftScene());
  record.packetCount = record.settingsPackets;
}
