// What `import ... from 'linecast'` gives. docs/reference/api.md describes it, and every name here is a promise to users.

export { type Capture as MonitorSource, MonitorCollector } from './analyze/monitor/index.ts';
export {
  analyzeWords,
  pictureToRgb,
  Receiver,
  summarise,
  VIDEO_FORMATS,
  type WordData,
} from './analyze/receiver/index.ts';
export type * from './analyze/receiver/types.ts';
export { buildImage, type FirmwareImage } from './build/image.ts';
export type { Settings, SettingValues } from './build/uf2/settings.ts';
export { uf2ToFlash } from './build/uf2/uf2.ts';
export { decodeText, type Edge, findChannel, findWires, latchWords, readCapture } from './capture/index.ts';
export type * from './capture/types.ts';
export { InputError } from './common/errors.ts';
export { BusProbe } from './simulate/probe.ts';
export { type AppState, type Simulation, type SimulationOptions, simulate } from './simulate/simulate.ts';
export { BoardFault, type BoardOptions, type Meters, VirtualBoard, type WireReport } from './virtual-board/index.ts';
