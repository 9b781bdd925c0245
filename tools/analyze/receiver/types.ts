// The receiver's public data. Positions are the same everywhere: `frame` counts from 0, the frame in which the capture
// starts; `line` counts from 1, as the standards do; `word` counts from 0, the first word of that line's EAV, in the
// order of a .u16 file (so C and Y of the 20-bit bus take one place each, C first).

export type Family = 'gost' | 'sd' | 'hd';
export type Scan = 'progressive' | 'interlaced' | 'segmented';
export type Matrix = 'bt601' | 'bt709';
export type White = 940 | 960;
export type Verdict = 'pass' | 'fail' | 'inconclusive';

/** Both ends are included. */
export type LineRange = readonly [first: number, last: number];

export interface VideoFormat {
  name: string;
  aliases: string[];
  family: Family;
  scan: Scan;
  busBits: 10 | 20;
  clockHz: number;
  /** Frames a second, as numerator and denominator. */
  frameRate: readonly [number, number];
  lines: number;
  /** Words from one EAV to the next: two for each luma sample. */
  lineWords: number;
  /** Luma samples in the active line. */
  width: number;
  /** The lines with V = 0, one range for each field. */
  activeLines: LineRange[];
  /** The lines with F = 0. */
  firstField: LineRange;
  switchingLines: number[];
  matrix: Matrix;
  /** Width and height of one sample, as a ratio. */
  sampleAspect: readonly [number, number];
}

/** Where the parts of a line start, in words. The EAV starts at 0. */
export interface LineLayout {
  /** 4, or 8 on the 20-bit bus and in the doubled form. */
  trsWords: 4 | 8;
  /** Null where the line has no such words. The line number and the CRC are each `trsWords / 2` long. */
  lineNumberAt: number | null;
  crcAt: number | null;
  hancAt: number;
  savAt: number;
  /** Cb Y Cr Y ... from here to the end of the line. */
  activeAt: number;
  lineWords: number;
}

/** What the receiver has locked to. */
export interface Signal {
  /** The format asked for, or else the likeliest candidate. */
  format: VideoFormat;
  /** Every format that the words, and the clock if it is known, allow. */
  candidates: string[];
  /** The user named this format, and the words allow it. */
  formatGiven: boolean;
  layout: LineLayout;
  white: White;
  /** 8 when the two low bits were not captured. The words are still scaled to 10 bits. */
  wordBits: 8 | 10;
  /** False when a capture without line numbers is too short to tell which lines it holds. */
  linesKnown: boolean;
}

export interface Position {
  frame: number;
  line: number;
  word: number;
}

export interface Finding extends Position {
  /** A key of FINDINGS. */
  code: string;
  message: string;
}

/** All findings of one code, however many were left off the list. */
export interface FindingCount {
  code: string;
  severity: 'error' | 'warning';
  count: number;
  first: Position;
  last: Position;
}

/** `multiplex` is the one stream of the 10-bit bus; in `y` and `c` a packet takes every second word of the line. */
export type PacketStream = 'multiplex' | 'y' | 'c';

export interface PacketSummary extends Position {
  /** Eight-bit values. In a type 1 packet (DID 80h and up) `sdid` is the data block number. */
  did: number;
  sdid: number;
  dataCount: number;
  name: string;
  stream: PacketStream;
  space: 'hanc' | 'vanc';
  checksumOk: boolean;
  parityOk: boolean;
}

export interface Packet extends PacketSummary {
  /** From the first word of the ADF to the checksum. User data starts at index 6. */
  words: Uint16Array;
}

export interface PacketCount {
  did: number;
  /** Null for type 1 packets. */
  sdid: number | null;
  name: string;
  count: number;
  bad: number;
}

export interface TimeCode {
  hours: number;
  minutes: number;
  seconds: number;
  /** The frame within the second at the full rate: 0-49 at 50 frames/s, 0-99 at 100. */
  frames: number;
  dropFrame: boolean;
  userBits: number;
  /** HH:MM:SS:FF, with a semicolon before the frames in drop-frame. */
  text: string;
}

export interface AudioChannel {
  /** 1 to 16. */
  channel: number;
  /** Signed, scaled to 24 bits: full scale is 2^23. */
  samples: Int32Array;
}

export interface AudioSummary {
  channel: number;
  standard: '272M' | '299M';
  bits: 20 | 24;
  sampleRateHz: number;
  samples: number;
  /** Null for silence. A full-scale sine reads 0 dBFS in both. */
  peakDbfs: number | null;
  rmsDbfs: number | null;
  /** The 24 bytes of the last whole AES3 channel-status block. */
  channelStatus: number[] | null;
}

/** 10-bit 4:2:2 planes, top row first, fields woven. Lines that the capture does not hold are black. */
export interface Picture {
  width: number;
  height: number;
  y: Uint16Array;
  /** `width / 2` samples a row, co-sited with the even luma samples. */
  cb: Uint16Array;
  cr: Uint16Array;
  /** The line number of each row. */
  rowLines: number[];
}

/** A frame owns its memory, so a callback may keep it. */
export interface DecodedFrame {
  index: number;
  signal: Signal;
  /** Every line was received. The first and the last frame of a capture often are not whole. */
  whole: boolean;
  /** Line n starts at `(n - 1) * signal.layout.lineWords`. Words not received hold blanking. */
  words: Uint16Array;
  /** How many words came for line n, at index n - 1: 0 for a line that was not received. */
  receivedWords: Uint32Array;
  /** Unpacked from `words` on first use. */
  readonly picture: Picture;
  packets: Packet[];
  timeCode: TimeCode | null;
  /** The samples that this frame's packets carry. */
  audio: AudioChannel[];
}

/** In millivolts, with black at 0 and white at 700. */
export interface GamutLimits {
  rgbMv: readonly [low: number, high: number];
  lumaMv: readonly [low: number, high: number];
  compositeMv: readonly [low: number, high: number];
  /** The share of a picture that may lie outside before it is reported. */
  toleratedArea: number;
}

export type GamutKind = 'rgb' | 'luma' | 'composite';

export interface GamutSummary {
  limits: GamutLimits;
  enforced: boolean;
  /** The share of the picture outside each limit, in the worst frame. */
  worstArea: Record<GamutKind, number>;
}

export interface ReceiverOptions {
  /** A name or alias. A stream of another format fails. */
  format?: string;
  /** The code of 100% white. By default 960 in the GOST formats and 940 in the others. */
  white?: White;
  /** The bus clock and width, where the capture shows them. They narrow the candidates. */
  clockHz?: number;
  busBits?: 10 | 20;
  /** 8 when only the top eight bits were captured. Otherwise two low bits that are always zero are a fault. */
  wordBits?: 8 | 10;
  /** Checks the picture against the published values of eight equal colour bars at this level. */
  bars?: 100 | 75;
  gamutLimits?: GamutLimits;
  /** Makes a gamut excursion an error. Otherwise it is a warning, since many test signals are meant to have them. */
  enforceGamut?: boolean;
  /** Makes warnings of the faults that a receiver rides out, such as a timing reference that Table 12 corrects. */
  lenient?: boolean;
  /**
   * Each frame was put together from lines of several, so what runs on from line to line is not judged. For each
   * frame, the lines that did not follow the one before them on the wire; or true, if that is not known.
   */
  assembled?: true | number[][];
  /** Called for each frame, whole or not, once its last line has been checked, with the findings listed so far. */
  onFrame?: (frame: DecodedFrame, findings: Finding[]) => void;
}

/** A wiring mistake that explains why nothing locked. */
export interface Slip {
  kind: 'reversed-bits' | 'inverted' | 'stuck-bit' | 'crossed-bits' | 'clock-edge' | 'swapped-y-c' | 'byte-order';
  message: string;
}

/** Plain data: `linecast analyze --json` prints it. */
export interface Report {
  /** Locked, with no error. */
  pass: boolean;
  /** `inconclusive` when the capture is too short to lock to. */
  verdict: Verdict;
  format: string | null;
  candidates: string[];
  /** Whole frames. */
  frames: number;
  lines: number;
  words: number;
  /** Timing references mended by Table 12. */
  corrected: number;
  /** The first findings of each code; `counts` has the totals. */
  errors: Finding[];
  warnings: Finding[];
  counts: FindingCount[];
  /** The first packets of each kind; `packetCounts` has the totals. */
  packets: PacketSummary[];
  packetCounts: PacketCount[];
  signal: Signal | null;
  slip: Slip | null;
  /** The transmitter's mistakes that explain the errors, such as a V flag that is late. */
  causes: string[];
  timeCode: { first: string; last: string } | null;
  audio: AudioSummary[];
  gamut: GamutSummary | null;
  /** How many line CRCs and EDH field CRCs were compared. */
  checked: { crc: number; edh: number };
  /** What could not be checked, and what was assumed. */
  notes: string[];
}
