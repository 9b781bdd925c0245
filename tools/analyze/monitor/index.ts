export { MonitorCollector } from './collector.ts';
export type { Capture } from './render.ts';
export { MONITOR_STYLE } from './style.ts';
