// A scene's audio and packets. The control firmware fills in the record, and the kernels send what it lists.
import { MAX_CHANNELS, MAX_PACKET_WORDS, SLOT_WORDS } from '../../../build/generated/formats';
import { Tone } from './audio/tone';

export { MAX_CHANNELS, MAX_PACKET_WORDS, SLOT_WORDS };
export const MAX_PACKETS: i32 = 24;
export const EDH_DID: u32 = 0xf4;
export const EDH_PACKET_WORDS: i32 = 23;

/**
 * In the order in which they pass, which the composer's sort and the app API rely on.
 * The one stream of the 10-bit bus counts as Y.
 */
export const enum Place {
  HancC,
  HancY,
  VancC,
  VancY,
}

export function isVanc(place: Place): bool {
  return place >= Place.VancC;
}

export function placeOf(inVanc: bool, inChroma: bool): Place {
  if (inVanc) return inChroma ? Place.VancC : Place.VancY;
  return inChroma ? Place.HancC : Place.HancY;
}

@unmanaged
class ListedPacket {
  line: u16;
  place: u8;
  did: u8;
  sdid: u8;
  dataCount: u8;
  /** Its data is written afresh for each frame. */
  isTimecode: bool;
  /** Where its data starts among the record's data words. */
  firstWord: u16;
}

@unmanaged
export class AncillaryRecord {
  channels: i32;
  /** Channels that sound alike share a tone, which is then made only once. */
  toneCount: i32;
  packetCount: i32;
  /** The packets after this many are an app's. */
  settingsPackets: i32;
  hasEdh: bool;

  tone(index: i32): Tone {
    return changetype<Tone>(changetype<usize>(this) + TONES_OFFSET + index * offsetof<Tone>());
  }

  toneOf(channel: i32): i32 {
    return load<u8>(changetype<usize>(this) + channel, TONE_MAP_OFFSET);
  }

  setToneOf(channel: i32, index: i32): void {
    store<u8>(changetype<usize>(this) + channel, index, TONE_MAP_OFFSET);
  }

  /** For the kernels: the address of each channel's subframes. */
  get rows(): usize {
    return changetype<usize>(this) + ROWS_OFFSET;
  }

  packet(index: i32): ListedPacket {
    return changetype<ListedPacket>(changetype<usize>(this) + PACKETS_OFFSET + index * offsetof<ListedPacket>());
  }

  /** Of all the packets together. */
  get dataWords(): i32 {
    const last = this.packet(this.packetCount - 1);
    return this.packetCount > 0 ? i32(last.firstWord) + last.dataCount : 0;
  }

  dataOf(packet: ListedPacket): usize {
    return changetype<usize>(this) + DATA_WORDS_OFFSET + 2 * i32(packet.firstWord);
  }
}

const TONES_OFFSET: i32 = (offsetof<AncillaryRecord>() + 3) & ~3;
const TONE_MAP_OFFSET: i32 = TONES_OFFSET + MAX_CHANNELS * offsetof<Tone>();
const ROWS_OFFSET: i32 = TONE_MAP_OFFSET + MAX_CHANNELS;
const PACKETS_OFFSET: i32 = ROWS_OFFSET + 4 * MAX_CHANNELS;
const DATA_WORDS_OFFSET: i32 = PACKETS_OFFSET + MAX_PACKETS * offsetof<ListedPacket>();
export const RECORD_BYTES: i32 = DATA_WORDS_OFFSET + 2 * MAX_PACKET_WORDS;
