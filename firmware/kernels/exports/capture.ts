export { captureBegin, captureStep, captureText } from '../on-change/capture/packets';
export { captureCancel, captureIdleBuffer, captureOpen, captureSerial, captureTable } from '../on-change/capture/slots';
