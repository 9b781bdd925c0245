import { summarise } from '../analyze/receiver/index.ts';
import { boardOf, formatOf } from '../build/image.ts';
import { type Settings, whiteOf } from '../build/uf2/settings.ts';
import { describeDisplay } from './display.ts';
import type { Simulation, SimulationOptions } from './simulate.ts';

/** Settings that leave colour bars as the standard's tables give them. */
const HARMLESS_TO_BARS = [
  'format',
  'pattern',
  'active',
  'white',
  'trs',
  'crc',
  'edges',
  'caption',
  'audio',
  'image',
  'app',
  'board',
  'role',
];
const BAR_LEVELS: Record<string, 100 | 75> = { bars100: 100, bars75: 75 };

/** What the pins of a linecast image with these settings must show. */
export function expectationsOf(settings: Settings): SimulationOptions {
  const format = formatOf(settings);
  const isUntouched = Object.keys(settings).every((name) => HARMLESS_TO_BARS.includes(name));
  return {
    format,
    white: whiteOf(settings),
    bars: isUntouched ? BAR_LEVELS[(settings.pattern ?? 'bars100').toLowerCase()] : undefined,
    hasConsole: true,
    board: boardOf(settings),
  };
}

/** The verdict on the first line, then the figures behind it. */
export function describeSimulation({
  pass,
  problems,
  notices,
  app,
  report,
  clockHz,
  firstFrameSeconds,
  wire,
  display,
  composite,
}: Simulation): string {
  const [headline, ...details] = summarise(report).split('\n');
  // Where the words are right, or are only what a stopped app left, the cause of a failure is among the problems.
  const leading = app.state === 'stopped' ? `the app stopped: ${app.cause}` : report.pass ? problems[0] : undefined;
  const lines =
    leading === undefined
      ? [`${headline.replace(/^\w+/, pass ? 'PASS' : 'FAIL')} in the words (emulated)`]
      : [`FAIL: ${leading} (emulated)`, `  ${headline.replace(/^\w+: /, '')} in the words`];
  for (const problem of problems) if (problem !== leading) lines.push(`  Fault: ${problem}`);
  for (const notice of notices) if (`the ${notice}` !== leading) lines.push(`  Console: ${notice}`);
  if (clockHz !== null && firstFrameSeconds !== null) {
    const duty = Math.round((100 * wire.maxHighCycles) / (wire.maxHighCycles + wire.maxLowCycles));
    const start = (1000 * firstFrameSeconds).toFixed(0);
    lines.push(
      `  Clock ${clockHz / 1e6} MHz, ${duty}% high, ${wire.txStalls} stalls; first frame ${start} ms after reset`,
    );
  }
  if (display) lines.push(`  ${describeDisplay(display)}`);
  if (composite) lines.push(`  Encoder: ${composite.standard}, subcarrier ${composite.subcarrierHz.toFixed(2)} Hz`);
  return [...lines, ...details].join('\n').trimEnd();
}
