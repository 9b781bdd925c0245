// Core 0, once a batch, in an interrupt: prepares the line blanking of the batch that core 1 will queue next.
import { Source } from '../../common/video/scene-types';
import { pictureAhead } from '../both-cores-batch/picture';
import { barrier } from '../shared/chip';
import { Shared, shared } from '../shared/handoff';
import { Plan } from '../shared/plan';
import { fillBlanking, resetLineBlanking } from './hanc';

let preparedSerial: u32 = 0;
let requestedFrame: u32 = 0;

export function resetBlanking(firstSerial: u32): void {
  preparedSerial = firstSerial - 1;
  requestedFrame = 0;
  resetLineBlanking(preparedSerial);
}

/** Answers core 1's call. Returns whether a frame must be composed, which takes too long for this interrupt. */
export function prepareBatch(): bool {
  const serial = shared(Shared.AheadSerial);
  barrier();
  const plan = changetype<Plan>(shared(Shared.AheadPlan));
  const firstLine = i32(shared(Shared.AheadLine));
  if (serial !== preparedSerial) {
    preparedSerial = serial;
    // The picture comes first, since EDH needs its CRCs.
    if (plan.scene.source === Source.Picture) pictureAhead(plan, firstLine, serial);
    if (plan.hasPackets) fillBlanking(plan, firstLine, serial);
  }
  const frame = shared(Shared.FrameWanted);
  const isNew = frame !== requestedFrame;
  requestedFrame = frame;
  return isNew;
}
