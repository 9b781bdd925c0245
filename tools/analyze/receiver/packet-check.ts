// What each packet means for the stream: its place (GOST R 53540-2009 section 7.2), its sequence and its contents.

import { AudioCheck, audioKind } from './ancillary/audio.ts';
import { EDH_DATA_WORDS, EdhCheck } from './ancillary/edh.ts';
import { isType1 } from './ancillary/packet-names.ts';
import { checkDataParity, EDH_DID, hasDataCount } from './ancillary/parser.ts';
import { isPayloadId, payloadBytes, payloadFits } from './ancillary/payload-id.ts';
import { isTimeCode, TIME_CODE_DATA_WORDS, TimeCodeCheck } from './ancillary/timecode.ts';
import type { FindingLog } from './findings.ts';
import { within } from './formats.ts';
import type { Lock } from './lock/survey.ts';
import type { LineRange, Packet, PacketCount, PacketSummary, Signal, TimeCode } from './types.ts';
import { hex } from './words.ts';

/** Past this many sound packets of one kind, and as many damaged ones, packets are only counted. */
const PACKETS_LISTED = 2000;

const GOST_PROGRESSIVE_VANC: LineRange[] = [[7, 45]];
const GOST_INTERLACED_VANC: LineRange[] = [
  [4, 22],
  [316, 335],
];
/** Deletion and the start and end markers, whose second word is no block number. */
const UNNUMBERED_DIDS = [0x80, 0x84, 0x88];
/** AFD, SCTE 104 and the captions, which are defined as bytes with parity. */
const BYTE_WIDE_KINDS = [0x4105, 0x4107, 0x6101, 0x6102];

export class PacketList {
  readonly listed: PacketSummary[] = [];
  readonly counts = new Map<number, PacketCount>();

  add(packet: Packet): void {
    const { did, name } = packet;
    const sdid = isType1(did) ? null : packet.sdid;
    const key = (did << 8) | (sdid ?? 0);
    const tally = this.counts.get(key) ?? { did, sdid, name, count: 0, bad: 0 };
    if (tally.count++ === 0) this.counts.set(key, tally);
    const rank = packet.checksumOk && packet.parityOk ? tally.count - tally.bad : ++tally.bad;
    if (rank > PACKETS_LISTED) return;
    const { words: _, ...summary } = packet;
    this.listed.push(summary);
  }
}

export class PacketCheck {
  readonly audio: AudioCheck;
  readonly edh: EdhCheck;
  readonly timeCodes: TimeCodeCheck;
  private readonly signal: Signal;
  private readonly blockNumbers = new Uint8Array(256);
  private frameTimeCode: TimeCode | null = null;

  constructor(
    { signal, hasEdh }: Lock,
    private readonly log: FindingLog,
  ) {
    this.signal = signal;
    this.audio = new AudioCheck(signal, log);
    this.edh = new EdhCheck(signal.format.lines, signal.layout, hasEdh, log);
    this.timeCodes = new TimeCodeCheck(signal.format, log);
  }

  takeTimeCode(): TimeCode | null {
    const code = this.frameTimeCode;
    this.frameTimeCode = null;
    return code;
  }

  read(packet: Packet): void {
    this.checkPlacement(packet);
    const audio = audioKind(packet.did);
    const inSequence = this.checkSequence(packet, audio?.kind === 'sd' || audio?.kind === 'hd');
    if (audio) {
      this.audio.read(packet, audio.kind, audio.group, inSequence);
    } else if (isTimeCode(packet)) {
      const code = this.holdsBytes(packet, TIME_CODE_DATA_WORDS) ? this.timeCodes.read(packet) : null;
      this.frameTimeCode ??= code;
    } else if (isPayloadId(packet)) {
      if (this.holdsBytes(packet, 4)) this.checkPayloadId(packet);
    } else if (packet.did === EDH_DID) {
      if (this.holdsBytes(packet, EDH_DATA_WORDS) && this.signal.linesKnown) this.edh.read(packet);
    } else if (BYTE_WIDE_KINDS.includes((packet.did << 8) | packet.sdid)) {
      checkDataParity(packet, 8, this.log);
    }
  }

  /** Whether the packet is sound enough for its contents to be believed. */
  private holdsBytes(packet: Packet, count: number): boolean {
    checkDataParity(packet, 8, this.log);
    return hasDataCount(packet, count, this.log) && packet.checksumOk && packet.parityOk;
  }

  private checkPlacement(packet: Packet): void {
    const { format, linesKnown } = this.signal;
    if (format.busBits === 20 && packet.stream === 'multiplex') {
      this.log.add('packet-placement', packet.word, `${packet.name} is spread over Y and C of the 20-bit bus`);
    }
    if (format.family !== 'gost' || packet.space !== 'vanc' || !linesKnown) return;
    const allowed = format.scan === 'progressive' ? GOST_PROGRESSIVE_VANC : GOST_INTERLACED_VANC;
    if (allowed.some((range) => within(packet.line, range))) return;
    const lines = allowed.map((range) => range.join('-')).join(' and ');
    this.log.add('packet-placement', packet.word, `${packet.name}: field blanking may carry packets on lines ${lines}`);
  }

  private checkSequence(packet: Packet, isAudioData: boolean): boolean {
    const { did, sdid: blockNumber } = packet;
    if (!isType1(did) || UNNUMBERED_DIDS.includes(did)) return true;
    const previous = this.blockNumbers[did];
    this.blockNumbers[did] = blockNumber;
    if (previous === 0 || blockNumber === (previous % 255) + 1) return true;
    const message = `${packet.name}: block ${blockNumber} follows block ${previous}`;
    this.log.add(isAudioData ? 'audio-continuity' : 'packet-sequence', packet.word, message);
    return false;
  }

  private checkPayloadId(packet: Packet): void {
    const bytes = payloadBytes(packet);
    const { format } = this.signal;
    if (payloadFits(bytes, format)) return;
    const sent = bytes.map((byte) => hex(byte, 2)).join(' ');
    this.log.add('payload-id', packet.word, `the payload ID ${sent} does not describe ${format.name}`);
  }
}
