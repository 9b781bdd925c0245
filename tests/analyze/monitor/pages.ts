import { writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { MonitorCollector } from '../../../tools/analyze/monitor/index.ts';
import { Receiver } from '../../../tools/analyze/receiver/index.ts';
import { useBrowser } from '../../support/browser.ts';
import { scratchFolder } from '../../support/cli.ts';
import { bars, makeStream, streamLayout } from '../../support/stream.ts';

export function monitorHtml(words, { title = 'capture', source, ...options } = {}) {
  const collector = new MonitorCollector();
  const receiver = new Receiver({ ...options, onFrame: (frame, findings) => collector.add(frame, findings) });
  receiver.push(words);
  return collector.render(receiver.finish(), { title, source, firstWords: words });
}

/** Runs in the page, where waiting costs less than it does through a selector. */
async function drawn() {
  while (!document.querySelector('main, p.error')) await new Promise((resolve) => setTimeout(resolve, 20));
}

/** Returns `show(context, words, options?)`. Its test fails if the page has an error or asks for anything. */
export function useMonitor() {
  const scratch = scratchFolder();
  const open = useBrowser();
  return async function show(context, words, options) {
    writeFileSync(scratch('monitor.html'), monitorHtml(words, options));
    const { page, errors, requests } = await open(context, scratch('monitor.html'));
    context.onTestFinished(() => expect({ errors, requests }).toEqual({ errors: [], requests: [] }));
    await page.evaluate(drawn);
    return page;
  };
}

/** Lines `first` to `last` of a stream. */
export function someLines(options, first, last) {
  const { at } = streamLayout(options);
  return makeStream(options).subarray(at(first), at(last + 1));
}

/** Bars with sine-squared edges, as a generator makes them. The delay is in luma samples. */
export function shapedBars({ chromaDelay = 0, cbGain = 1, crGain = 1, ...options } = {}) {
  const hard = bars(options);
  function level(component, x, edgeSamples, width) {
    const edge = (width / 8) * Math.min(7, Math.max(1, Math.round((8 * x) / width)));
    const [before, after] = [edge - 1, edge].map((at) => hard(at, 0, 0, width)[component]);
    const part = Math.min(0.5, Math.max(-0.5, (x - edge) / edgeSamples));
    return before + ((after - before) * (1 + Math.sin(Math.PI * part))) / 2;
  }
  return everyRow((x, width) => [
    level(0, x, 5, width),
    512 + cbGain * (level(1, x - chromaDelay, 10, width) - 512),
    512 + crGain * (level(2, x - chromaDelay, 10, width) - 512),
  ]);
}

/** A `picture` whose rows are all the same. */
export function everyRow(colourAt) {
  const row = [];
  return (x, _row, _frame, width) => {
    row[x] ??= colourAt(x, width).map(Math.round);
    return row[x];
  };
}

export async function selectLine(page, line) {
  await page.fill('#line', String(line));
  await press(page, 'Enter', 'Tab', 'Tab');
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}
