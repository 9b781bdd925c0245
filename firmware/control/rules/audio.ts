// The audio settings, as the tones of the ancillary record.
import { AudioChoice } from '../../../build/generated/settings';
import { AUDIO_RATE_HZ } from '../../common/ancillary/audio/schedule';
import { LEFT_BREAKS, MUTED, RIGHT_BREAKS } from '../../common/ancillary/audio/tone';
import { AncillaryRecord, MAX_CHANNELS } from '../../common/ancillary/record';
import { Scanner } from '../../common/text/text';
import { fail } from '../problem';
import { choice, Setting, scan } from '../settings/values';

const BAD_VALUE: i32 = -2;
/** In the order of the `audio-channels` setting's choices. */
const CHANNEL_COUNTS: usize = memory.data<u8>([4, 2, 8, 12, 16]);
const LEVELS: usize = memory.data(4 * MAX_CHANNELS, 4);
const FREQUENCIES: usize = memory.data(4 * MAX_CHANNELS, 4);

/** In tenths of a dB below full scale. */
function readLevel(scanner: Scanner): i32 {
  if (scanner.take('o')) return scanner.take('f') && scanner.take('f') ? MUTED : BAD_VALUE;
  const isNegative = scanner.take('-');
  const whole = i32(scanner.digits(10, 2));
  const tenths = scanner.take('.') ? i32(scanner.digits(10, 1)) : 0;
  return whole < 0 || tenths < 0 || (!isNegative && whole + tenths > 0) ? BAD_VALUE : 10 * whole + tenths;
}

function readFrequency(scanner: Scanner): i32 {
  const hertz = i32(scanner.digits(10, 5));
  return hertz > 0 && hertz < i32(AUDIO_RATE_HZ / 2) ? hertz : BAD_VALUE;
}

/** Returns how many values there are; 0 if the list is bad. */
function readList(setting: Setting, values: usize): i32 {
  const scanner = scan(setting).skipSpaces();
  let count = 0;
  do {
    const value = setting === Setting.AudioLevel ? readLevel(scanner) : readFrequency(scanner);
    if (value === BAD_VALUE || count === MAX_CHANNELS || !(scanner.atEnd || scanner.take(' '))) return 0;
    store<i32>(values + 4 * count++, value);
  } while (!scanner.skipSpaces().atEnd);
  return count;
}

/** The index of such a tone in the record, to which it is added if it is new. */
function findTone(record: AncillaryRecord, frequencyHz: i32, attenuation: i32, breaks: u32): i32 {
  for (let index = 0; index < record.toneCount; index++) {
    const known = record.tone(index);
    if (known.frequencyHz === frequencyHz && known.attenuation === attenuation && known.breaks === breaks) return index;
  }
  const tone = record.tone(record.toneCount);
  tone.frequencyHz = frequencyHz;
  tone.attenuation = attenuation;
  tone.breaks = breaks;
  return record.toneCount++;
}

/** Writes the channels and their tones into the record, or says which list is bad. */
export function listAudio(record: AncillaryRecord): bool {
  const levels = readList(Setting.AudioLevel, LEVELS);
  if (levels === 0) return fail('audio-level takes up to 16 levels from 0 to -99.9, or off, with spaces between');
  const frequencies = readList(Setting.AudioFrequency, FREQUENCIES);
  if (frequencies === 0)
    return fail('audio-frequency takes up to 16 whole numbers from 1 to 23999, with spaces between');
  const audio = choice(Setting.Audio);
  record.channels = audio === AudioChoice.Off ? 0 : load<u8>(CHANNEL_COUNTS + choice(Setting.AudioChannels));
  record.toneCount = 0;
  for (let channel = 0; channel < record.channels; channel++) {
    const attenuation = audio === AudioChoice.Silence ? MUTED : load<i32>(LEVELS + 4 * (channel % levels));
    const frequencyHz = attenuation === MUTED ? 0 : load<i32>(FREQUENCIES + 4 * (channel % frequencies));
    const breaks = audio !== AudioChoice.Ident ? 0 : channel & 1 ? RIGHT_BREAKS : LEFT_BREAKS;
    record.setToneOf(channel, findTone(record, frequencyHz, attenuation, breaks));
  }
  return true;
}
