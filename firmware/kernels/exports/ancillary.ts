export { ancillaryAddress, ancillaryAttach, ancillaryDropAppPackets } from '../on-change/ancillary';
