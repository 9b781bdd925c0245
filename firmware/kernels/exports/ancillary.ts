export { spdifAttach } from '../core0-batch/audio';
// These are named so that they are not inlined into a kernel that every board has.
export { spdifFeed, spdifPrepare } from '../drivers/spdif';
export { ancillaryAddress, ancillaryAttach, ancillaryDropAppPackets } from '../on-change/ancillary';
