// The files that `linecast analyze` can write. Each is opened before decoding starts, and appears only when complete.

import { OutputFile } from '../../common/files.ts';
import { type Capture, MonitorCollector } from '../monitor/index.ts';
import type { DecodedFrame, Finding, Report } from '../receiver/types.ts';
import { Serialiser } from '../serial-link.ts';
import { writeAnalogCsv } from './analog-csv.ts';
import { sampleAspectOf } from './aspect.ts';
import { frameToPng, type PngOptions } from './png.ts';
import { v210Frame, y4mFrame, y4mHeader } from './video.ts';
import { WavWriter } from './wav.ts';

/** Why a file was not written, or null if it was. */
type Outcome = string | null;

interface Exporter {
  addWords?(words: Uint16Array): void;
  addFrame?(frame: DecodedFrame, findings: Finding[]): void;
  finish(report: Report): Outcome | Promise<Outcome>;
}

export interface ExportSettings extends PngOptions {
  /** Which frame the single-frame exports take. By default the first whole one, or else the fullest. */
  frame?: number;
  /** Rows of the analogue CSV for each luma sample. */
  oversample?: number;
  capture: Capture;
}

const NO_FRAME = 'no frame was decoded';

function receivedLines(frame: DecodedFrame | undefined): number {
  return frame?.receivedWords.filter(Boolean).length ?? 0;
}

function betterFrame(kept: DecodedFrame | undefined, next: DecodedFrame): DecodedFrame {
  return kept && (kept.whole || (!next.whole && receivedLines(kept) >= receivedLines(next))) ? kept : next;
}

function oneFrame({ frame: wanted }: ExportSettings, write: (frame: DecodedFrame) => void | Promise<void>): Exporter {
  let kept: DecodedFrame | undefined;
  return {
    addFrame(frame) {
      if (wanted === undefined || frame.index === wanted) kept = betterFrame(kept, frame);
    },
    async finish() {
      if (!kept) return wanted === undefined ? NO_FRAME : `there is no frame ${wanted}`;
      await write(kept);
      return null;
    },
  };
}

/** Every whole frame of the first format, or else the fullest part of one. */
function everyFrame(write: (frame: DecodedFrame, isFirst: boolean) => void): Exporter {
  let best: DecodedFrame | undefined;
  return {
    addFrame(frame) {
      best = betterFrame(best, frame);
      if (frame.whole && frame.signal === best.signal) write(frame, frame === best);
    },
    finish() {
      if (best && !best.whole) write(best, true);
      return best ? null : NO_FRAME;
    },
  };
}

const EXPORTERS = {
  png: (file, settings) => oneFrame(settings, async (frame) => file.write(await frameToPng(frame, settings))),
  analog: (file, settings) =>
    oneFrame(settings, (frame) => {
      // Opening the file has shown that it can be written; the writer opens its own.
      file.discard();
      writeAnalogCsv(file.path, frame, settings.oversample);
    }),
  y4m: (file) =>
    everyFrame((frame, isFirst) => {
      const { signal, picture } = frame;
      if (isFirst) file.write(y4mHeader({ ...signal.format, sampleAspect: sampleAspectOf(frame) }, picture));
      for (const part of y4mFrame(picture)) file.write(part);
    }),
  v210: (file) => everyFrame((frame) => file.write(v210Frame(frame))),
  wav(file) {
    const writer = new WavWriter(file);
    return {
      addFrame: (frame) => writer.add(frame.audio),
      finish({ audio, notes }) {
        if (audio.length === 0) return 'no audio was decoded';
        if (writer.leftOut.size > 0)
          notes.push(`The WAV file lacks channels that began late: ${[...writer.leftOut].join(', ')}.`);
        writer.finish(audio[0].sampleRateHz);
        return null;
      },
    };
  },
  words: (file) => ({ addWords: (words) => file.write(words), finish: () => null }),
  serial(file) {
    const serialiser = new Serialiser();
    return {
      addWords: (words) => file.write(serialiser.encode(words)),
      finish() {
        file.write(serialiser.finish());
        return null;
      },
    };
  },
  report(file, { capture }) {
    const collector = new MonitorCollector();
    let firstWords: Uint16Array | undefined;
    return {
      addWords(words) {
        firstWords ??= words.slice();
      },
      addFrame: (frame, findings) => collector.add(frame, findings),
      finish(report) {
        file.write(collector.render(report, { ...capture, firstWords }));
        return null;
      },
    };
  },
} satisfies Record<string, (file: OutputFile, settings: ExportSettings) => Exporter>;

type ExportKind = keyof typeof EXPORTERS;
export type ExportPaths = Partial<Record<ExportKind, string>>;
type ExportFiles = [ExportKind, OutputFile][];

/** Call it before the input is read, so that a file that cannot be written is refused at once. */
export function openExports(paths: ExportPaths): ExportFiles {
  return (Object.keys(EXPORTERS) as ExportKind[]).flatMap((kind): ExportFiles => {
    const path = paths[kind];
    return path === undefined ? [] : [[kind, new OutputFile(path, `--${kind}`)]];
  });
}

export class Exports {
  private readonly open: { file: OutputFile; exporter: Exporter }[];

  constructor(files: ExportFiles, settings: ExportSettings) {
    this.open = files.map(([kind, file]) => ({ file, exporter: EXPORTERS[kind](file, settings) }));
  }

  /** Keeping frames costs time, so the receiver is asked for them only when a file needs them. */
  get needFrames(): boolean {
    return this.open.some(({ exporter }) => exporter.addFrame);
  }

  addWords(words: Uint16Array): void {
    for (const { exporter } of this.open) exporter.addWords?.(words);
  }

  addFrame(frame: DecodedFrame, findings: Finding[]): void {
    for (const { exporter } of this.open) exporter.addFrame?.(frame, findings);
  }

  /** Returns the paths that were written, and a message for each file that there was nothing to put in. */
  async finish(report: Report): Promise<{ written: string[]; unwritten: string[] }> {
    const written: string[] = [];
    const unwritten: string[] = [];
    for (const { file, exporter } of this.open) {
      const why = await exporter.finish(report);
      if (why === null) {
        file.commit();
        written.push(file.path);
      } else {
        file.discard();
        unwritten.push(`${file.path} was not written: ${why}`);
      }
    }
    return { written, unwritten };
  }
}
