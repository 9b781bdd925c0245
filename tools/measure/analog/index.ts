export { checkAnalog } from './check.ts';
export type { AnalogSetup } from './signal.ts';
