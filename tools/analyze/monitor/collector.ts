import { isType1 } from '../receiver/ancillary/packet-names.ts';
import { gamutMask } from '../receiver/picture/gamut.ts';
import type { DecodedFrame, Finding, GamutLimits, PacketSummary, Report, Signal } from '../receiver/types.ts';
import type { KeptFrame, MonitorData } from './model.ts';
import { packBytes, packLines } from './pack.ts';
import { type Capture, renderMonitor } from './render.ts';
import { renderUnlocked } from './unlocked.ts';

/** Lines kept for findings and packets outside the frames that are kept entirely: at most 22 MB. */
export const EXCERPT_LINE_LIMIT = 2000;
/** The run of whole frames that can be stepped through ends at any of these limits. The opening frame counts. */
const RUN_LIMITS = { frames: 8, words: 24e6, packedCharacters: 6e6 };
/** Several times what 16 channels of audio need in a frame. */
const PACKET_LIMIT = 30_000;
/** A fifth of a second at 48 kHz. */
const AUDIO_SAMPLES = 9600;

interface KeptLine {
  words: Uint16Array;
  receivedWords: number;
  packets: PacketSummary[];
}

interface Excerpt {
  signal: Signal;
  timeCode: string | null;
  lines: Map<number, KeptLine>;
}

function receivedLines(frame: DecodedFrame): number[] {
  return Array.from(frame.receivedWords.keys(), (index) => index + 1).filter((line) => frame.receivedWords[line - 1]);
}

/** Whole frames tie, and beat any other. */
function fullness(frame: DecodedFrame): number {
  return frame.whole ? Number.POSITIVE_INFINITY : receivedLines(frame).length;
}

function wordsOf(frame: DecodedFrame, line: number): Uint16Array {
  const { lineWords } = frame.signal.layout;
  return frame.words.subarray((line - 1) * lineWords, line * lineWords);
}

function summaries(packets: DecodedFrame['packets']): PacketSummary[] {
  return packets.slice(0, PACKET_LIMIT).map(({ words: _, ...summary }) => summary);
}

function keepEntirely(frame: DecodedFrame, limits: GamutLimits): KeptFrame {
  const lines = receivedLines(frame);
  const mask = gamutMask(frame, limits);
  const marked = mask.reduce((count, bits) => count + Math.sign(bits), 0);
  return {
    index: frame.index,
    signal: frame.signal,
    extent: frame.whole ? 'whole' : 'partial',
    lines: lines.map((line) => ({ line, receivedWords: frame.receivedWords[line - 1] })),
    words: packLines(lines.map((line) => wordsOf(frame, line))),
    packets: summaries(frame.packets),
    timeCode: frame.timeCode?.text ?? null,
    gamut: { mask: packBytes(mask), area: marked / mask.length },
  };
}

function keepExcerpt(index: number, { signal, timeCode, lines }: Excerpt): KeptFrame {
  const sorted = [...lines].sort(([a], [b]) => a - b);
  return {
    index,
    signal,
    extent: 'excerpt',
    lines: sorted.map(([line, { receivedWords }]) => ({ line, receivedWords })),
    words: packLines(sorted.map(([, kept]) => kept.words)),
    packets: sorted.flatMap(([, kept]) => kept.packets),
    timeCode,
  };
}

/**
 * Gathers what the monitor page shows, in memory that does not grow with the capture. It keeps entirely the first
 * whole frame (failing that, the fullest), the clean ones among the next few, and the first with an error or a warning.
 * Of the others it keeps the line of each finding with the line before it, and the line of the first packet of each kind.
 */
export class MonitorCollector {
  private opening: DecodedFrame | undefined;
  private readonly run: DecodedFrame[] = [];
  private faulty: DecodedFrame | undefined;
  private latest: DecodedFrame | undefined;
  private readonly excerpts = new Map<number, Excerpt>();
  private excerptLines = 0;
  private excerptPackets = 0;
  private readonly packetKinds = new Set<number>();
  private readonly audio = new Map<number, number[]>();

  /**
   * Call it for each frame as it is decoded. `findings` are the errors and warnings that the report will list: this
   * frame's, or all so far. Without them the page cannot show the words of an error in a frame that was not kept.
   */
  add(frame: DecodedFrame, findings: readonly Finding[]): void {
    if (!this.opening || fullness(frame) > fullness(this.opening)) this.opening = frame;
    const hasRoom = this.run.length < Math.min(RUN_LIMITS.frames, Math.floor(RUN_LIMITS.words / frame.words.length));
    if (frame.whole && hasRoom) this.run.push(frame);
    this.keepFindings(findings, this.latest, frame);
    this.keepNewPackets(frame);
    this.keepAudio(frame);
    this.latest = frame;
  }

  /** The page, as one self-contained HTML document. */
  render(report: Report, capture: Capture): string {
    const data = this.data(report);
    return data ? renderMonitor(report, capture, data) : renderUnlocked(report, capture);
  }

  /** What the page's script shows. Undefined if nothing locked. */
  data(report: Report): MonitorData | undefined {
    if (!this.opening || !report.gamut) return undefined;
    const findings = [
      ...report.errors.map((finding) => ({ ...finding, severity: 'error' as const })),
      ...report.warnings.map((finding) => ({ ...finding, severity: 'warning' as const })),
    ].sort((a, b) => a.frame - b.frame || a.line - b.line || a.word - b.word);
    this.keepFindings(findings, this.latest);

    const gamutLimits = report.gamut.limits;
    const entire = new Set([this.opening, this.faulty ?? this.opening]);
    const frames = Array.from(entire, (frame) => keepEntirely(frame, gamutLimits));
    const isClean = ({ index }: DecodedFrame): boolean => !report.errors.some(({ frame }) => frame === index);
    for (const frame of this.run.filter((each) => !entire.has(each) && isClean(each))) {
      if (frames.reduce((sum, { words }) => sum + words.length, 0) > RUN_LIMITS.packedCharacters) break;
      frames.push(keepEntirely(frame, gamutLimits));
    }
    for (const [index, excerpt] of this.excerpts) {
      if (!frames.some((frame) => frame.index === index)) frames.push(keepExcerpt(index, excerpt));
    }
    const audio = report.audio.map((summary) => ({
      ...summary,
      excerpt: packBytes(Int32Array.from(this.audio.get(summary.channel) ?? [])),
    }));
    const { counts, packetCounts, slip } = report;
    const causes = slip ? [slip.message] : report.causes;
    const notes = [...causes.map((cause) => `A likely cause: ${cause}.`), ...report.notes];
    return { frames, findings, counts, packetCounts, audio, gamutLimits, notes };
  }

  private keepFindings(findings: readonly Finding[], ...frames: (DecodedFrame | undefined)[]): void {
    for (const finding of findings) {
      const frame = frames.find((candidate) => candidate?.index === finding.frame);
      if (!frame) continue;
      this.faulty ??= frame;
      if (frame === this.faulty) continue;
      this.keepLine(frame, finding.line);
      // A CRC covers the line before its own, and so do words lost before an EAV.
      this.keepLine(frame, finding.line - 1);
    }
  }

  private keepNewPackets(frame: DecodedFrame): void {
    for (const { did, sdid, line } of frame.packets) {
      const kind = isType1(did) ? did << 8 : (did << 8) | sdid;
      if (this.packetKinds.has(kind)) continue;
      this.packetKinds.add(kind);
      this.keepLine(frame, line);
    }
  }

  private keepLine(frame: DecodedFrame, line: number): void {
    const receivedWords = frame.receivedWords[line - 1];
    if (!receivedWords || this.excerptLines >= EXCERPT_LINE_LIMIT) return;
    const excerpt = this.excerpts.get(frame.index) ?? {
      signal: frame.signal,
      timeCode: frame.timeCode?.text ?? null,
      lines: new Map<number, KeptLine>(),
    };
    if (excerpt.lines.has(line)) return;
    const inLine = frame.packets.filter((packet) => packet.line === line);
    const packets = summaries(inLine.slice(0, PACKET_LIMIT - this.excerptPackets));
    excerpt.lines.set(line, { words: wordsOf(frame, line).slice(), receivedWords, packets });
    this.excerpts.set(frame.index, excerpt);
    this.excerptLines++;
    this.excerptPackets += packets.length;
  }

  private keepAudio(frame: DecodedFrame): void {
    for (const { channel, samples } of frame.audio) {
      const kept = this.audio.get(channel) ?? [];
      kept.push(...samples.subarray(0, AUDIO_SAMPLES - kept.length));
      this.audio.set(channel, kept);
    }
  }
}
