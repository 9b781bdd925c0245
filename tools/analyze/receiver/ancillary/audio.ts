// SMPTE 272M and 299M: audio groups of four channels in line blanking.

import type { FindingLog } from '../findings.ts';
import { framesPerSecond } from '../formats.ts';
import type { AudioChannel, AudioSummary, Packet, Signal } from '../types.ts';
import { parityOf } from '../words.ts';
import { Aes3Channel } from './aes3.ts';
import { checkDataParity, DATA_AT, hasDataCount, placeOf } from './parser.ts';

export const AUDIO_RATE_HZ = 48_000;
const RATES_HZ = [AUDIO_RATE_HZ, 44_100, 32_000];
const HD_DATA_WORDS = 24;
const HD_ECC_AT = DATA_AT + 18;
/** An embedder may carry a line's worth of samples over the end of a frame. */
const DRIFT_SAMPLES = 4;
const PHASE_CLOCKS = 4;
/** Audio that is there within this many lines of the top of a frame is expected to fill the frame. */
const START_LINES = 4;

type AudioKind = 'sd' | 'sd-extended' | 'sd-control' | 'hd' | 'hd-control';

export function audioKind(did: number): { kind: AudioKind; group: number } | null {
  if (did >= 0xf8) return { kind: did & 1 ? 'sd' : 'sd-extended', group: (0xff - did) >> 1 };
  if (did >= 0xec && did <= 0xef) return { kind: 'sd-control', group: 0xef - did };
  if (did >= 0xe4 && did <= 0xe7) return { kind: 'hd', group: 0xe7 - did };
  if (did >= 0xe0 && did <= 0xe3) return { kind: 'hd-control', group: 0xe3 - did };
  return null;
}

/** The remainder of x^6 + x^5 + x^3 + x^2 + x + 1 over each bit plane is zero when the ECC words are included. */
function eccHolds(words: Uint16Array): boolean {
  let [e0, e1, e2, e3, e4, e5] = [0, 0, 0, 0, 0, 0];
  for (let index = 0; index < HD_ECC_AT + 6; index++) {
    const feedback = e0 ^ (words[index] & 0xff);
    e0 = e1 ^ feedback;
    e1 = e2;
    e2 = e3 ^ feedback;
    e3 = e4 ^ feedback;
    e4 = e5 ^ feedback;
    e5 = feedback;
  }
  return (e0 | e1 | e2 | e3 | e4 | e5) === 0;
}

class AudioGroup {
  standard: AudioSummary['standard'] = '272M';
  sampleRateHz = AUDIO_RATE_HZ;
  private locked = true;
  readonly channels: (Aes3Channel | undefined)[] = [];
  /** Samples received less samples due, for each channel; null until a frame that should be full. */
  private surplus: number[] | null = null;
  private samplesDue = 0;
  private lastSampleClock: number | null = null;
  /** For each channel, where the last 272M packet's samples start, so that an extended packet can add to them. */
  private packetStarts: number[] = [];

  constructor(
    private readonly index: number,
    private readonly signal: Signal,
    private readonly log: FindingLog,
  ) {}

  interrupt(): void {
    for (const channel of this.channels) channel?.interrupt();
    this.lastSampleClock = null;
  }

  readSd(packet: Packet): void {
    const { words, dataCount } = packet;
    this.standard = '272M';
    this.noteStart(packet);
    if (dataCount % 3 !== 0) this.log.add('packet-length', packet.word, `${packet.name} holds part of a sample`);
    this.packetStarts = [0, 1, 2, 3].map((index) => this.channels[index]?.samples.length ?? 0);
    for (let at = DATA_AT; at + 3 <= DATA_AT + dataCount; at += 3) {
      const bits = (words[at] & 0x1ff) | ((words[at + 1] & 0x1ff) << 9) | ((words[at + 2] & 0x1ff) << 18);
      const channel = this.channel((bits >> 1) & 3);
      const word = placeOf(packet, at);
      if (parityOf(bits)) this.log.add('audio-parity', word, `channel ${channel.channel}: wrong sample parity`);
      channel.add(((bits << 9) >> 12) << 4, (bits & 1) === 1, (bits >> 25) & 1, word);
    }
  }

  readExtension(packet: Packet): void {
    for (const word of packet.words.subarray(DATA_AT, -1)) {
      for (const side of [0, 1]) {
        const index = ((word >> 7) & 2) + side;
        const channel = this.channels[index];
        if (!channel) continue;
        const at = this.packetStarts[index]++;
        if (!(at < channel.samples.length)) {
          this.log.add('audio-continuity', packet.word, `${packet.name} has no samples to extend`);
          return;
        }
        channel.samples[at] |= (word >> (4 * side)) & 15;
        channel.bits = 24;
      }
    }
  }

  readHd(packet: Packet): void {
    const { words } = packet;
    this.standard = '299M';
    this.noteStart(packet);
    if (!eccHolds(words))
      this.log.add('audio-ecc', placeOf(packet, HD_ECC_AT), `${packet.name}: the ECC does not match`);
    this.checkPhase(packet);
    for (let index = 0; index < 4; index++) {
      const at = DATA_AT + 2 + 4 * index;
      const bits =
        (words[at] & 0xf0) | ((words[at + 1] & 0xff) << 8) | ((words[at + 2] & 0xff) << 16) | (words[at + 3] << 24);
      const channel = this.channel(index);
      const word = placeOf(packet, at);
      if (parityOf(bits)) this.log.add('audio-parity', word, `channel ${channel.channel}: wrong sample parity`);
      // One Z bit, in the first channel of each pair, serves both.
      const blockStart = (words[at - 4 * (index & 1)] & 8) !== 0;
      channel.bits = 24;
      channel.add((bits << 4) >> 8, blockStart, (bits >> 30) & 1, word);
    }
  }

  readRate(rateWord: number): void {
    const rateHz = RATES_HZ[(rateWord >> 1) & 7];
    this.locked = rateHz !== undefined && (rateWord & 1) === 0;
    this.sampleRateHz = rateHz ?? AUDIO_RATE_HZ;
  }

  /** Compares the samples received with those that the frames so far should have brought. */
  checkCount(whole: boolean): void {
    if (!whole || !this.locked) this.surplus = null;
    if (!this.surplus) return;
    const due = this.sampleRateHz / framesPerSecond(this.signal.format);
    this.samplesDue += due;
    for (const [index, channel] of this.channels.entries()) {
      if (!channel) continue;
      this.surplus[index] += channel.samples.length - due;
      const surplus = this.surplus[index];
      if (surplus >= -DRIFT_SAMPLES && surplus <= DRIFT_SAMPLES + this.samplesDue * this.slowTwinShare) continue;
      const amount = `${Math.abs(Math.round(surplus))} samples ${surplus < 0 ? 'short of' : 'over'}`;
      this.log.add('audio-continuity', 0, `channel ${channel.channel} is ${amount} ${this.sampleRateHz} Hz`);
      this.surplus = null;
      return;
    }
  }

  /** HD at 24, 30 and 60 frames/s has twins that run 1.001 times slower with the same words. */
  private get slowTwinShare(): number {
    const { format } = this.signal;
    return format.family === 'hd' && format.frameRate[0] % 6 === 0 ? 0.001 : 0;
  }

  private noteStart(packet: Packet): void {
    if (this.surplus || packet.line > START_LINES || this.channels.some((channel) => channel?.samples.length)) return;
    this.surplus = [0, 0, 0, 0];
    this.samplesDue = 0;
  }

  private channel(index: number): Aes3Channel {
    this.channels[index] ??= new Aes3Channel(4 * this.index + index + 1, this.log);
    return this.channels[index];
  }

  private checkPhase(packet: Packet): void {
    const { format } = this.signal;
    const lineClocks = format.lineWords / 2;
    const high = packet.words[DATA_AT + 1];
    const phase = (packet.words[DATA_AT] & 0xff) | ((high & 15) << 8) | ((high & 0x20) << 7);
    const clock = (packet.frame * format.lines + packet.line - ((high >> 4) & 1)) * lineClocks + phase;
    const step = clock - (this.lastSampleClock ?? Number.NaN);
    const period = (lineClocks * format.lines * framesPerSecond(format)) / this.sampleRateHz;
    this.lastSampleClock = clock;
    if (this.locked && Math.abs(step - period) > PHASE_CLOCKS) {
      const message = `${packet.name}: ${step} clocks since the last sample, in place of ${period.toFixed(1)}`;
      this.log.add('audio-phase', placeOf(packet, DATA_AT), message);
    }
  }
}

export class AudioCheck {
  private readonly groups: AudioGroup[];

  constructor(
    private readonly signal: Signal,
    private readonly log: FindingLog,
  ) {
    this.groups = [0, 1, 2, 3].map((index) => new AudioGroup(index, signal, log));
  }

  /** `inSequence` is false when the data block number shows that packets were lost. */
  read(packet: Packet, kind: AudioKind, groupIndex: number, inSequence: boolean): void {
    const group = this.groups[groupIndex];
    this.checkPlacement(packet, kind);
    checkDataParity(packet, kind === 'hd' ? 8 : 9, this.log);
    if (!inSequence && (kind === 'sd' || kind === 'hd')) group.interrupt();
    if (kind === 'sd') group.readSd(packet);
    else if (kind === 'sd-extended') group.readExtension(packet);
    else if (kind === 'hd' && hasDataCount(packet, HD_DATA_WORDS, this.log)) group.readHd(packet);
    else if (kind === 'sd-control' && hasDataCount(packet, 18, this.log)) group.readRate(packet.words[DATA_AT + 2]);
    else if (kind === 'hd-control' && hasDataCount(packet, 11, this.log)) group.readRate(packet.words[DATA_AT + 1]);
  }

  takeFrame(whole: boolean): AudioChannel[] {
    return this.groups.flatMap((group) => {
      group.checkCount(whole);
      return group.channels.flatMap((channel) =>
        channel ? { channel: channel.channel, samples: channel.takeFrame() } : [],
      );
    });
  }

  summary(): AudioSummary[] {
    return this.groups.flatMap(({ channels, standard, sampleRateHz }) =>
      channels.flatMap((channel) => (channel ? { ...channel.summary(), standard, sampleRateHz } : [])),
    );
  }

  private checkPlacement(packet: Packet, kind: AudioKind): void {
    const wrongStream = kind === 'hd' ? 'y' : kind === 'hd-control' ? 'c' : null;
    if (packet.space === 'vanc') {
      this.log.add('packet-placement', packet.word, `${packet.name} belongs in line blanking`);
    } else if (packet.stream === wrongStream) {
      this.log.add(
        'packet-placement',
        packet.word,
        `${packet.name} belongs in the ${kind === 'hd' ? 'C' : 'Y'} stream`,
      );
    } else if (this.signal.linesKnown && this.signal.format.switchingLines.includes(packet.line - 1)) {
      this.log.add('audio-placement', packet.word, `${packet.name} would be damaged by a switch on the line before`);
    }
  }
}
