import { InputError } from '../common/errors.ts';
import { quoted } from './limits.ts';

export interface Unit {
  /** Without its prefix. */
  symbol: string;
  scale: number;
}

const SYMBOLS: [RegExp, string][] = [
  [/^(?:s|secs?|seconde?s?|sekunden?|segundos?|с|сек)$/i, 's'],
  [/^(?:v|volts?|в)$/i, 'V'],
  [/^(?:A|[Aa]mps?|[Aa]mperes?|А)$/, 'A'],
  [/^(?:W|[Ww]atts?)$/, 'W'],
  [/^(?:hz|hertz|гц)$/i, 'Hz'],
  [/^dB[mV]?$/, 'dB'],
];

const PREFIXES: [RegExp, number][] = [
  [/^f/i, 1e-15],
  [/^(?:pico|p|п)/i, 1e-12],
  [/^(?:nano|n|н)/i, 1e-9],
  [/^(?:micro|u|µ|мк)/i, 1e-6],
  [/^M(?=hz)|^М(?=гц)/i, 1e6],
  [/^(?:milli|m|м)/i, 1e-3],
  [/^(?:k|к)/i, 1e3],
  [/^G/i, 1e9],
];

/** Reads `mV`, `(us)`, `Volt` or `мкс`. A capital M is mega only in MHz: nobody records megaseconds or megavolts. */
export function parseUnit(text: string): Unit | undefined {
  const bare = text
    .normalize('NFKC')
    .replace(/^[([]|[)\]]$/g, '')
    .replace(/^Unit: /, '')
    .trim();
  for (const [prefix, scale] of [[/^/, 1] as const, ...PREFIXES]) {
    const rest = bare.replace(prefix, '');
    const symbol = SYMBOLS.find(([pattern]) => pattern.test(rest))?.[1];
    if (symbol) return { symbol, scale };
  }
  return undefined;
}

/** Parts a heading such as `CH1(V)`, `Time [ms]`, `C1 in V`, `t / ns` or `CH1V` into its name and its unit. */
export function splitHeading(heading: string): { name: string; unit?: Unit } {
  const parts =
    /^(.*)[([（［]([^()[\]]+)[)\]）］]$/.exec(heading) ??
    /^(|.* )in (\S+)$/i.exec(heading) ??
    /^(.*)(?:\/ ?|, ?)(\S{1,3})$/.exec(heading) ??
    /^(CH\d)(m?V)$/i.exec(heading);
  const unit = parts ? parseUnit(parts[2]) : undefined;
  return parts && unit ? { name: parts[1].trim(), unit } : { name: heading };
}

/** Reads a setting such as `2e-08`, `500 mV/div`, `12 MHz`, `1GSa/s` or `10X`, in units without a prefix. */
export function parseSetting(text: string | undefined): number | undefined {
  const parts = /^\s*([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?)\s*(\S*)/i.exec(text?.replaceAll('−', '-') ?? '');
  if (!parts) return undefined;
  const unit = parts[2]
    .replace(/Sa?\/s$|sps$/i, 'Hz')
    .replace(/\/div$/i, '')
    .replace(/^([kMG])$/, '$1Hz');
  const value = tidy(Number(parts[1].replace(',', '.')) * (parseUnit(unit)?.scale ?? 1));
  return Number.isFinite(value) ? value : undefined;
}

export function positive(value: number | undefined): number | undefined {
  return value !== undefined && value > 0 && Number.isFinite(value) ? value : undefined;
}

/** Drops the last digits of a double, where arithmetic on decimal fractions leaves its noise. */
export function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

/** Declines a record whose horizontal axis is not time. */
export function requireTimeAxis(unit: string, name: string): void {
  const symbol = parseUnit(unit)?.symbol;
  if (symbol === 's' || unit === '') return;
  throw new InputError(
    symbol === 'Hz'
      ? `${quoted(name)} is a spectrum (its horizontal axis is frequency, in Hz), not a record in time; save the waveform itself`
      : `${quoted(name)} is not a record in time: its horizontal unit is ${quoted(unit)}`,
  );
}

/** The time base of a binary header, refused if it cannot be one. */
export function checkedTimeBase(startS: number, intervalS: number): { startS: number; intervalS: number } {
  if (Number.isFinite(startS) && positive(intervalS)) return { startS: tidy(startS), intervalS: tidy(intervalS) };
  throw new InputError(`the header is damaged: it gives a start of ${startS} s and an interval of ${intervalS} s`);
}
