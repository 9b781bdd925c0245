// Packs a capture for the page: a whole frame with the analyser's findings, or the part of one that has arrived.
import { sampleAspectOf } from '../analyze/export/aspect.ts';
import { MonitorCollector } from '../analyze/monitor/index.ts';
import type { KeptFrame } from '../analyze/monitor/model.ts';
import { packLines } from '../analyze/monitor/pack.ts';
import { analyzeWords, GAMUT_PRESETS, Receiver } from '../analyze/receiver/index.ts';
import { type Settings, whiteOf } from '../build/uf2/settings.ts';
import type { CapturedFrame } from '../device/capture/index.ts';
import type { LiveFrame } from './model.ts';

/** Enough for the receiver to find how a line is laid out. */
const LINES_TO_LOCK = 6;

type Contents = Omit<LiveFrame, 'serial'>;

/** Nothing in it is judged. `arrived` is by line number, in the order of arrival. */
export function partFrame(arrived: Map<number, Uint16Array>, index: number, settings: Settings): Contents | undefined {
  const opening = [...arrived.values()].slice(0, LINES_TO_LOCK).flatMap((words) => [...words]);
  const found = analyzeWords(Uint16Array.from(opening), { format: settings.format, white: whiteOf(settings) }).signal;
  if (!found) return undefined;
  const sampleAspect = sampleAspectOf({ signal: found, packets: [] }, settings.aspect === '16:9');
  const sorted = [...arrived].sort(([a], [b]) => a - b);
  const frame: KeptFrame = {
    index,
    signal: { ...found, format: { ...found.format, sampleAspect } },
    extent: 'partial',
    lines: sorted.map(([line, words]) => ({ line, receivedWords: words.length })),
    words: packLines(sorted.map(([, words]) => words)),
    packets: [],
    timeCode: null,
  };
  const lists = { findings: [], counts: [], packetCounts: [], audio: [], notes: [] };
  return { index, data: { ...lists, frames: [frame], gamutLimits: GAMUT_PRESETS.r103, isUnchecked: true } };
}

/** `index` numbers the capture, and takes the place of the analyser's own frame numbers. */
export function liveFrame(captured: CapturedFrame, index: number, settings: Settings): Contents {
  const collector = new MonitorCollector();
  let sampleAspect: readonly [number, number] = [1, 1];
  const receiver = new Receiver({
    ...captured.receiverOptions,
    onFrame(frame, findings) {
      sampleAspect = sampleAspectOf(frame, settings.aspect === '16:9' || undefined);
      collector.add(frame, findings);
    },
  });
  receiver.push(captured.words);
  const report = receiver.finish();
  if (captured.problem) Object.assign(report, { pass: false, verdict: 'fail' });
  report.notes.unshift(...(captured.problem ? [captured.problem] : []), ...captured.notes);
  const live = { index, report, sourceFrames: captured.sourceFrames };
  const data = collector.data(report);
  if (!data) return live;

  const [kept] = data.frames;
  const renumbered = <Placed extends { frame: number }>(list: Placed[]): Placed[] =>
    list.filter(({ frame }) => frame === kept.index).map((each) => ({ ...each, frame: index }));
  const signal = { ...kept.signal, format: { ...kept.signal.format, sampleAspect } };
  const frames = [{ ...kept, index, signal, packets: renumbered(kept.packets) }];
  const counts = data.counts.map((count) => ({ ...count, last: { ...count.last, frame: index } }));
  return { ...live, data: { ...data, frames, counts, findings: renumbered(data.findings) } };
}
