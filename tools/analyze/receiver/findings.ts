import type { Finding, FindingCount, Position, ReceiverOptions } from './types.ts';

/**
 * `error` always fails the stream. `strict` is a fault that a receiver rides out, and fails unless the options are
 * lenient. `gamut` fails only when it is enforced. `warning` never fails.
 */
type Weight = 'error' | 'strict' | 'gamut' | 'warning';

export const FINDINGS = {
  'no-lock': ['error', 'Words with no timing references of a known format'],
  'lock-lost': ['error', 'Timing references stop'],
  'format-mismatch': ['error', 'The stream is not in the format asked for'],
  'format-change': ['error', 'The format changes within the capture'],
  'clock-rate': ['strict', 'The clock is more than 1% from that of the format'],
  'low-bits': ['strict', 'The two low bits are always zero, even in timing references'],
  'trs-corrected': ['strict', 'A timing reference that Table 12 corrects'],
  'trs-protection': ['error', 'A timing reference that is sent wrong more often than right'],
  'trs-uncorrectable': ['error', 'A timing reference that Table 12 cannot correct'],
  'trs-damaged': ['error', 'A wrong preamble, or a wrong fixed bit of XYZ'],
  'f-flag': ['error', 'F is wrong for the line'],
  'v-flag': ['error', 'V is wrong for the line'],
  'h-flag': ['error', 'An SAV in the place of an EAV, or the reverse'],
  'line-length': ['error', 'A line with too few or too many words'],
  'sav-position': ['error', 'An SAV that is early or late, so that the active line has the wrong length'],
  'frame-length': ['error', 'Lines are missing or repeated'],
  'line-number': ['error', 'Wrong line number words'],
  'reserved-code': ['error', '000-003 or 3FC-3FF in video or in packet data'],
  blanking: ['error', 'Blanking that is neither idle nor a packet'],
  'vbi-data': ['strict', 'A waveform on a field-blanking line of a BT.656 format'],
  crc: ['error', 'A wrong line CRC'],
  edh: ['error', 'A wrong EDH check word'],
  'edh-flag': ['warning', 'An EDH packet reports an error upstream'],
  'packet-parity': ['error', 'Wrong parity in a packet'],
  'packet-checksum': ['error', 'A wrong packet checksum'],
  'packet-length': ['error', 'A packet that overruns its space, or has the wrong size for its kind'],
  'packet-placement': ['error', 'A packet on a line or in a stream where it may not be'],
  'packet-gap': ['strict', 'Idle words before a packet'],
  'packet-sequence': ['strict', 'A jump in data block numbers'],
  'payload-id': ['error', 'A payload ID that contradicts the stream'],
  'audio-parity': ['error', 'Wrong parity in an audio sample'],
  'audio-ecc': ['error', 'Wrong ECC words in an audio packet'],
  'audio-continuity': ['error', 'Audio packets or samples are missing, repeated or out of order'],
  'audio-status': ['error', 'A wrong AES3 channel-status CRC'],
  'audio-phase': ['strict', 'A step in the audio clock phase'],
  'audio-placement': ['strict', 'Audio on the line after a switching line'],
  'timecode-invalid': ['error', 'A time code that cannot exist'],
  'timecode-continuity': ['error', 'A time code that does not follow the one before'],
  'gamut-rgb': ['gamut', "R'G'B' outside the limits"],
  'gamut-luma': ['gamut', 'Luma outside the limits'],
  'gamut-composite': ['gamut', 'The composite signal would be outside the limits'],
  bars: ['error', 'Colour bars that differ from the published values'],
} as const satisfies Record<string, readonly [Weight, string]>;

export type FindingCode = keyof typeof FINDINGS;

/** What goes wrong when a frame is put together from several. A line CRC does so only where two of them join. */
export const BROKEN_BY_ASSEMBLY: readonly string[] = [
  'crc',
  'edh',
  'packet-sequence',
  'audio-continuity',
  'audio-status',
  'audio-phase',
  'timecode-continuity',
] satisfies FindingCode[];

/** Past this many of one code, findings are only counted. */
const FINDINGS_LISTED = 200;

/** Collects findings in bounded memory. The decoder keeps `frame` and `line` current, so a check gives only the word. */
export class FindingLog {
  frame = 0;
  line = 0;
  readonly errors: Finding[] = [];
  readonly warnings: Finding[] = [];
  readonly causes = new Set<string>();
  readonly notes = new Set<string>();
  /** CRCs that differ, in a frame that was put together from several. */
  readonly unjudged = { crc: 0, edh: 0 };
  private readonly tallies = new Map<FindingCode, FindingCount>();

  constructor(private readonly options: Pick<ReceiverOptions, 'lenient' | 'enforceGamut' | 'assembled'>) {}

  get counts(): FindingCount[] {
    return [...this.tallies.values()];
  }

  /** Whether a lenient receiver would have passed what this one fails. */
  get failsOnlyIfStrict(): boolean {
    return this.errors.length > 0 && this.errors.every(({ code }) => FINDINGS[code as FindingCode][0] === 'strict');
  }

  add(code: FindingCode, word: number, message: string): void {
    this.addAt(code, { frame: this.frame, line: this.line, word }, message);
  }

  addAt(code: FindingCode, { frame, line, word }: Position, message: string): void {
    const position = { frame, line, word };
    if (this.isExcused(code, position)) {
      if (code === 'crc' || code === 'edh') this.unjudged[code]++;
      return;
    }
    let tally = this.tallies.get(code);
    if (!tally) {
      tally = { code, severity: this.fails(code) ? 'error' : 'warning', count: 0, first: position, last: position };
      this.tallies.set(code, tally);
    }
    tally.last = position;
    if (++tally.count > FINDINGS_LISTED) return;
    (tally.severity === 'error' ? this.errors : this.warnings).push({ code, ...position, message });
  }

  private isExcused(code: FindingCode, { frame, line }: Position): boolean {
    const { assembled } = this.options;
    if (!assembled || !BROKEN_BY_ASSEMBLY.includes(code)) return false;
    return code !== 'crc' || assembled === true || Boolean(assembled[frame]?.includes(line));
  }

  private fails(code: FindingCode): boolean {
    const { lenient, enforceGamut } = this.options;
    return { error: true, strict: !lenient, gamut: Boolean(enforceGamut), warning: false }[FINDINGS[code][0]];
  }
}
