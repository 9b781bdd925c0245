export type { FlashOperation } from './blocks/flash-chip.ts';
export type { BlockName } from './blocks/resets.ts';
export type { Terminal } from './blocks/uart.ts';
export {
  type BoardOptions,
  type BoardState,
  type CoreIndex,
  type FeedStatistics,
  type Meters,
  VirtualBoard,
  type WireReport,
} from './board.ts';
export { Cable } from './cable.ts';
export { BoardFault, type Rule } from './fault.ts';
export { type Composite, EncoderBoard } from './outputs/adv7391.ts';
export { HdmiBoard } from './outputs/hdmi-board.ts';
export { MONITOR_EDIDS } from './outputs/monitor/edids.ts';
export type { Mode } from './outputs/monitor/judge.ts';
export type { ShownFrame } from './outputs/monitor/monitor.ts';
export type { FunctionTimer, Profile } from './profiler.ts';
export type { EdgeListener, LatchSink } from './wire.ts';
