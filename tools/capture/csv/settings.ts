// What the lines above a table, or beside it, say about the acquisition.
import type { StatedSettings } from '../types.ts';
import { parseSetting, positive } from '../units.ts';

/** Each fact under the keys that makers give it, in lower case and without spaces or punctuation. */
const KEYS = {
  model: /^(?:model|modelnumber|modelname|devicename|frame)$/,
  source: /^(?:source|channel|channeldata|tracename)$/,
  length: /^(?:recordlength|points|samples|numberofdatapoints|size|blocksize|segmentsize|pointssegment)$/,
  segmentLength: /^(?:segmentsize|pointssegment)$/,
  frames: /^(?:fastframecount|segments)$/,
  interval: /^(?:sampleinterval|timeinterval|xinc|increment|tinc|hresolution|deltat)$/,
  rate: /^(?:samplerate|metasamplerate|samplingrate|samplingfrequencyhz)$/,
  start: /^(?:xorg|t0|start|hoffset)$/,
  timeUnit: /^(?:horizontalunits?|xunits?|hunit)$/,
  unit: /^(?:verticalunits?|yunits?)$/,
  scale: /^(?:verticalscale|scalevdiv)$/,
  step: /^(?:yinc|voltageperadcvalue)$/,
  probe: /^(?:probeatten|probeattenuation|attenuation|probe)$/,
  coupling: /^(?:vertical)?coupling$/,
  bandwidth: /^(?:max)?bandwidth(?:limit)?$/,
  pointFormat: /^(?:ptfmt|pointformat)$/,
  other:
    /^(?:horizontal|vertical|trigger|firmware|software|serial|waveformtype|labels?$|data$|note$|zeroindex|minbandwidth)/,
} as const;

type Fact = keyof typeof KEYS;

function plain(key: string): string {
  return key.toLowerCase().replace(/[^a-z0-9]/g, '');
}

export function isKey(cell: string, fact?: Fact): boolean {
  return (fact ? [KEYS[fact]] : Object.values(KEYS)).some((pattern) => pattern.test(plain(cell)));
}

/** A channel by its name and its place among the channels. */
export interface ChannelKey {
  name: string;
  ordinal: number;
}

export class Settings {
  private readonly byFact = new Map<string, string[]>();
  private readonly byKey = new Map<string, string[]>();
  private channelTags?: string[];

  /** Takes `key,value,value`, `key,value,key,value`, `#key: value` and `key = value`. */
  addRow(row: string[]): void {
    const cells = row.filter((cell) => cell !== '');
    if (cells.length === 0) return;
    const [first] = cells;
    // Where the key stands once, an empty cell is a channel without the setting, and keeps the others in place.
    const inPlace = row.slice(row.indexOf(first) + 1, row.findLastIndex((cell) => cell !== '') + 1);
    const values = inPlace.includes(first) ? cells.filter((cell) => cell !== first) : inPlace;
    this.add(first, values);
    for (const [index, cell] of cells.entries()) {
      if (index > 0 && isKey(cell, 'segmentLength')) this.add(cell, cells.slice(index + 1));
      const assignment = /^([^:=]+)[:=](.+)$/.exec(cell);
      if (assignment && (index === 0 || cell.includes('='))) this.add(assignment[1], [assignment[2].trim()]);
    }
  }

  add(key: string, values: string[]): void {
    if (values.length === 0) return;
    const plainKey = plain(key);
    this.byKey.set(plainKey, values);
    for (const [fact, pattern] of Object.entries(KEYS)) if (pattern.test(plainKey)) this.byFact.set(fact, values);
    const tags = taggedValues(values).map(([tag]) => tag);
    if (tags[0]?.startsWith('C')) this.channelTags ??= tags;
  }

  text(fact: Fact, channel?: ChannelKey): string | undefined {
    const own = channel && this.fromChannelLine(fact, channel.name);
    if (own) return own;
    const values = this.byFact.get(fact);
    if (!values) return undefined;
    const tagged = taggedValues(values);
    if (tagged.length > 0) return (tagged.find(([tag]) => tag === channel?.name) ?? tagged[0])[1];
    return values.length === 1 ? values[0] : values[channel?.ordinal ?? 0];
  }

  number(fact: Fact, channel?: ChannelKey): number | undefined {
    return parseSetting(this.text(fact, channel));
  }

  intervalS(): number | undefined {
    return positive(this.number('interval')) ?? positive(1 / (this.number('rate') ?? 0));
  }

  /** The name of a channel whose column has none. */
  channelName(ordinal: number): string | undefined {
    return this.byFact.get('source')?.[ordinal] ?? this.channelTags?.[ordinal];
  }

  stated(channel: ChannelKey): StatedSettings {
    const coupling = /^(?:DC|AC|GND)/.exec(this.text('coupling', channel)?.toUpperCase() ?? '')?.[0];
    return {
      bandwidthHz: positive(this.number('bandwidth', channel)),
      probeFactor: positive(this.number('probe', channel)),
      coupling: coupling as StatedSettings['coupling'],
      voltsPerDivision: positive(this.number('scale', channel)),
      stepV: positive(this.number('step', channel)),
    };
  }

  /** Digilent gives a line to each channel: `#Channel 1: Range: 500 mV/div Attenuation: 10 X`. */
  private fromChannelLine(fact: Fact, name: string): string | undefined {
    const line = this.byKey.get(plain(name))?.join(' ') ?? '';
    const fields = [...line.matchAll(/\b(\w+): (\S+(?: [^\s:]+(?= |$))?)/g)];
    return fields.find(([, key, value]) => (fact === 'scale' ? value.endsWith('/div') : isKey(key, fact)))?.[2];
  }
}

/** Siglent tags each value: `CH1:0.5 CH2:1.0`, or `Analog:14000`. */
function taggedValues(values: string[]): [string, string][] {
  return [...values.join(' ').matchAll(/\b(CH?\d|Analog): ?(\S+)/g)].map(([, tag, value]) => [tag, value]);
}
