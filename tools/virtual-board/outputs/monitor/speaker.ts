// A monitor's audio: samples, their channel status (IEC 60958-3), and the clock that N and CTS give it.
import type { LinkState } from '../link.ts';
import { hasValidChecksum } from './judge.ts';

/** By bits 24 to 27 of the channel status. */
const STATUS_RATES_HZ: Record<number, number> = { 0: 44100, 2: 48000, 3: 32000 };
const STATUS_BYTES = 24;
/** IEC 60958's normal accuracy. */
const RATE_TOLERANCE = 1e-3;
const VALIDITY = 1 << 28;

export interface Sound {
  /** What the monitor's own audio clock runs at. */
  rateHz: number;
  /** 24-bit samples. */
  left: number[];
  right: number[];
  /** Of the left channel's last whole block. */
  channelStatus: number[];
}

function hasEvenParity(subframe: number): boolean {
  let bits = subframe >>> 4;
  for (let shift = 16; shift > 0; shift >>= 1) bits ^= bits >>> shift;
  return !(bits & 1);
}

export class Speaker {
  private left: number[] = [];
  private right: number[] = [];
  private badSamples = 0;
  private status: number[] = [];
  private nextStatus: number[] = [];
  private position = Infinity;

  lose(): void {
    this.left = [];
    this.right = [];
    this.position = Infinity;
  }

  add(left: number, right: number, startsBlock: boolean): void {
    this.left.push((left << 4) >> 8);
    this.right.push((right << 4) >> 8);
    if (!hasEvenParity(left) || !hasEvenParity(right) || (left | right) & VALIDITY) this.badSamples++;
    if (startsBlock) [this.position, this.nextStatus] = [0, Array(STATUS_BYTES).fill(0)];
    if (this.position >= 8 * STATUS_BYTES) return;
    this.nextStatus[this.position >> 3] |= ((left >> 30) & 1) << (this.position & 7);
    if (++this.position === 8 * STATUS_BYTES) this.status = this.nextStatus;
  }

  /** What has been played since the last call, if anything has. */
  take({ clockHz, audioClock, audioInfoFrame }: LinkState, takesAudio: boolean): { sound?: Sound; problems: string[] } {
    const { left, right, status, badSamples } = this;
    [this.left, this.right, this.badSamples] = [[], [], 0];
    if (left.length === 0) return { problems: [] };
    const { n = 0, cts = 0 } = audioClock ?? {};
    const rateHz = cts > 0 ? (clockHz * n) / (128 * cts) : 0;
    const isRateRight = Math.abs(rateHz / STATUS_RATES_HZ[status[3] & 15] - 1) < RATE_TOLERANCE;
    const checks: [boolean, string][] = [
      [!takesAudio, 'the monitor takes no audio'],
      [badSamples > 0, `${badSamples} audio samples have wrong parity, or are marked invalid`],
      [!audioInfoFrame || !hasValidChecksum(audioInfoFrame), 'there is no valid audio InfoFrame'],
      [((audioInfoFrame?.[4] ?? 0) & 7) > 1, 'the audio InfoFrame says more than two channels'],
      [(status[0] & 3) !== 0, 'the channel status does not say consumer PCM'],
      [!isRateRight, `N and CTS give ${rateHz} Hz, which is not the rate in the channel status`],
      [rateHz > 0 && (n < (128 * rateHz) / 1500 || n > (128 * rateHz) / 300), `an N of ${n} is out of range`],
    ];
    const problems = checks.filter(([fails]) => fails).map(([, text]) => text);
    return { sound: { rateHz, left, right, channelStatus: status }, problems };
  }
}
