export { crc32 } from '../../common/crc32';
export { decodeHex } from '../../common/text/hex';
export { isPrintable } from '../../common/text/utf8';
export {
  selfTestBuffer,
  selfTestClockFault,
  selfTestCompare,
  selfTestDelay,
  selfTestEnable,
  selfTestFault,
  selfTestPins,
  selfTestSamples,
} from '../core0-frame/self-test';
export { paintSamples } from '../on-change/app-samples';
