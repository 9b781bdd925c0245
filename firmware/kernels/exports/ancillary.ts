// `spdifFeed` is named so that it is not inlined into a kernel that every board has.
export { spdifAttach, spdifFeed } from '../drivers/spdif';
export { ancillaryAddress, ancillaryAttach, ancillaryDropAppPackets } from '../on-change/ancillary';
