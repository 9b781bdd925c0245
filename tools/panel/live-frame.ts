// Puts a captured frame through the analyser, and packs it for the page.
import { sampleAspectOf } from '../analyze/export/aspect.ts';
import { MonitorCollector } from '../analyze/monitor/index.ts';
import { Receiver } from '../analyze/receiver/index.ts';
import type { Settings } from '../build/uf2/settings.ts';
import type { CapturedFrame } from '../device/capture/index.ts';
import type { LiveFrame } from './model.ts';

/** `index` numbers the capture, and takes the place of the analyser's own frame numbers. */
export function liveFrame(captured: CapturedFrame, index: number, settings: Settings): LiveFrame {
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
