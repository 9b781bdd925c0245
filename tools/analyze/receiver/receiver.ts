import { Decoder } from './decoder.ts';
import { FindingLog } from './findings.ts';
import { videoFormat } from './formats.ts';
import { Framer, HUNT_WORDS } from './lock/framer.ts';
import { describeNoLock } from './lock/no-lock.ts';
import { clockFits, type Lock } from './lock/survey.ts';
import { findSlip } from './lock/wiring-mistakes.ts';
import { PacketList } from './packet-check.ts';
import { GAMUT_PRESETS } from './picture/gamut.ts';
import type { ReceiverOptions, Report } from './types.ts';
import { WordBytes, type WordData } from './word-bytes.ts';

/** Any run of this many words of any format holds three timing references. */
const WORDS_TO_LOCK = 2 * 5500;

/** Decodes and checks a stream of words in constant memory: `push` pieces of any size, then `finish`. */
export class Receiver {
  private readonly log: FindingLog;
  private readonly packetList = new PacketList();
  private readonly bytes = new WordBytes();
  private readonly framer: Framer;
  /** The report describes the first signal; a later one exists only after a change of format. */
  private first: Decoder | null = null;
  private current: Decoder | null = null;
  private readonly totals = { frames: 0, lines: 0, words: 0, corrected: 0, crc: 0, edh: 0 };
  /** The start of the stream, as it came, for finding a wiring mistake. */
  private readonly opening = new Uint16Array(HUNT_WORDS);

  constructor(private readonly options: ReceiverOptions = {}) {
    if (options.format !== undefined) videoFormat(options.format);
    this.log = new FindingLog(options);
    this.framer = new Framer(options, {
      skipped: (words) => this.skipped(words),
      locked: (lock) => this.locked(lock),
      lockLost: () => this.lockLost(),
      line: (words, line, cutOff) => {
        if (!cutOff) this.totals.lines++;
        this.current?.addLine(words, line, cutOff);
      },
    });
  }

  /** Words in the order of a .u16 file. They are copied, so the caller may reuse the array. */
  push(data: WordData): void {
    const words = this.bytes.toWords(data);
    const room = this.opening.length - this.totals.words;
    if (room > 0) this.opening.set(words.subarray(0, room), this.totals.words);
    this.totals.words += words.length;
    this.framer.push(words);
  }

  /** Ends the stream. Call it once. */
  finish(): Report {
    this.framer.end();
    this.retire();
    const { first, log, totals, options } = this;
    const opening = this.opening.subarray(0, totals.words);
    if (!first) log.add('no-lock', 0, describeNoLock(opening));
    if (first?.bars?.framesChecked === 0) log.add('bars', 0, 'there is no picture line on which to check the bars');
    const pass = log.errors.length === 0;
    const slip = pass || first?.timing.isWrongOnlyInProtection ? null : findSlip(opening);
    const tooShort = !first && !slip && totals.words < WORDS_TO_LOCK;
    if (first && options.assembled) this.noteAssembly();
    if (first) this.noteLimits(first);
    if (this.bytes.endsInHalfAWord) log.notes.add('The last byte is half a word, and was left out.');
    if (log.failsOnlyIfStrict)
      log.notes.add('Only strict checking fails this stream: a receiver rides these faults out.');
    const limits = options.gamutLimits ?? GAMUT_PRESETS.r103;
    return {
      pass,
      verdict: pass ? 'pass' : tooShort ? 'inconclusive' : 'fail',
      format: first?.signal.format.name ?? null,
      candidates: first?.signal.candidates ?? [],
      frames: totals.frames,
      lines: totals.lines,
      words: totals.words,
      corrected: totals.corrected,
      errors: log.errors,
      warnings: log.warnings,
      counts: log.counts,
      packets: this.packetList.listed,
      packetCounts: [...this.packetList.counts.values()],
      signal: first?.signal ?? null,
      slip,
      causes: slip || pass ? [] : [...log.causes],
      timeCode: first?.packets.timeCodes.span ?? null,
      audio: first?.packets.audio.summary() ?? [],
      gamut: first && { limits, enforced: Boolean(options.enforceGamut), worstArea: first.video.worstArea },
      checked: { crc: totals.crc - log.unjudged.crc, edh: totals.edh - log.unjudged.edh },
      notes: [...log.notes],
    };
  }

  private locked(lock: Lock): void {
    const { log, options } = this;
    const { format, candidates } = lock.signal;
    const previous = this.current;
    this.retire();
    if (previous) log.frame++;
    log.line = lock.firstLine;
    if (previous)
      log.add('format-change', 0, `the stream changes from ${previous.signal.format.name} to ${format.name}`);
    const asked = options.format === undefined ? format : videoFormat(options.format);
    if (asked !== format) log.add('format-mismatch', 0, `the stream is ${candidates.join(' or ')}, not ${asked.name}`);
    if (options.clockHz !== undefined && !clockFits(format, options.clockHz)) {
      const megahertz = Number((options.clockHz / 1e6).toPrecision(6));
      log.add('clock-rate', 0, `the clock is ${megahertz} MHz, and ${format.name} has ${format.clockHz / 1e6} MHz`);
    }
    if (lock.signal.wordBits === 8 && options.wordBits !== 8) {
      log.add('low-bits', 0, 'bits 0 and 1 are always 0: they are stuck, or were not captured');
    }
    this.current = new Decoder(lock, options, log, this.packetList);
    this.first ??= this.current;
  }

  /** A capture may start anywhere, so less than a line before the first EAV is no fault. */
  private skipped(words: number): void {
    if (!this.current || words < this.current.signal.format.lineWords) return;
    this.log.add('no-lock', 0, `${words.toLocaleString('en')} words have no timing references`);
  }

  private lockLost(): void {
    this.log.add('lock-lost', 0, 'no timing reference follows this line');
    this.current?.interrupt();
  }

  private retire(): void {
    const { current, totals } = this;
    if (!current) return;
    current.finish();
    totals.frames += current.wholeFrames;
    totals.corrected += current.timing.corrected;
    totals.crc += current.timing.crcsCompared;
    totals.edh += current.packets.edh.compared;
    this.current = null;
  }

  private noteAssembly(): void {
    const { notes, unjudged } = this.log;
    notes.add('Each frame was put together from several, so the sequence of time code and audio was not judged.');
    for (const [name, count] of Object.entries({ Line: unjudged.crc, EDH: unjudged.edh })) {
      if (count > 0)
        notes.add(`${name} CRCs that differ, as they do over content that changes, and were not judged: ${count}.`);
    }
  }

  private noteLimits({ signal }: Decoder): void {
    const { notes } = this.log;
    const { frames, lines, crc } = this.totals;
    if (frames === 0)
      notes.add(`The capture holds no whole frame; the verdict covers ${lines} ${lines === 1 ? 'line' : 'lines'}.`);
    if (!signal.linesKnown)
      notes.add('The capture is too short to show which lines it holds; their numbers are assumed.');
    if (signal.wordBits === 8) notes.add('Only the top eight bits were checked.');
    if (signal.layout.crcAt !== null && crc === 0) notes.add('The lines carry a CRC that could not be checked.');
    if (signal.candidates.length > 1 && this.options.format === undefined) {
      notes.add(`The words fit ${signal.candidates.join(', ')}; they were read as ${signal.format.name}.`);
    }
  }
}

/** Checks a stream that is in memory already. */
export function analyzeWords(words: WordData, options: ReceiverOptions = {}): Report {
  const receiver = new Receiver(options);
  receiver.push(words);
  return receiver.finish();
}
