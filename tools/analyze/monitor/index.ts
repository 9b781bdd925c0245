export { MonitorCollector } from './collector.ts';
export type { Capture } from './render.ts';
