import { isAscii, isUtf8 } from 'node:buffer';
import { InputError } from './errors.ts';
import { printable, warn } from './terminal.ts';

const SNIFF_BYTES = 4096;

/** UTF-16 is known by its byte-order mark, or else by the zero half of each ASCII character. */
export function utf16Order(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  const units = Math.min(head.length, SNIFF_BYTES) >> 1;
  const isText = (byte: number): boolean => (byte >= 32 && byte < 127) || byte === 9 || byte === 10 || byte === 13;
  let little = 0;
  let big = 0;
  for (let at = 0; at < 2 * units; at += 2) {
    if (head[at + 1] === 0 && isText(head[at])) little++;
    if (head[at] === 0 && isText(head[at + 1])) big++;
  }
  if (little > 0.7 * units) return 'utf-16le';
  return big > 0.7 * units ? 'utf-16be' : undefined;
}

/** Cyrillic words are runs of high bytes, whereas Western accents stand among ASCII letters. */
function likelyCodePage(bytes: Uint8Array): string {
  const text = Buffer.from(bytes).toString('latin1');
  const inRuns = text.match(/[\xc0-\xff]{3,}/g)?.join('').length ?? 0;
  const all = text.match(/[\xc0-\xff]/g)?.length ?? 0;
  return inRuns > all / 2 ? 'windows-1251' : 'windows-1252';
}

/** The encoding of a text: what it marks, else UTF-8 if it is valid as that, else `codePage` or the likelier of two. */
export function encodingOf(bytes: Uint8Array, codePage?: string): string {
  return utf16Order(bytes) ?? (isUtf8(bytes) ? 'utf-8' : (codePage ?? likelyCodePage(bytes)));
}

export function textDecoder(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new InputError(`unknown encoding "${encoding}"; give a name such as windows-1251 or shift_jis`);
  }
}

/** Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark, or a legacy code page. */
export function decodeText(bytes: Uint8Array, codePage?: string): string {
  if (isAscii(bytes) && !bytes.includes(0)) return Buffer.from(bytes).toString('latin1');
  const decoder = textDecoder(encodingOf(bytes, codePage));
  // Without `stream`, some Node releases decode windows-1252 as Latin-1, which loses its quotes and dashes.
  return (decoder.decode(bytes, { stream: true }) + decoder.decode()).replace(/^\uFEFF+/, '');
}

/** A config file or a program. Nothing in one states a legacy code page, so the user is shown what the guess gave. */
export function decodeSource(bytes: Uint8Array, path: string): string {
  const text = decodeText(bytes);
  const encoding = encodingOf(bytes);
  if (encoding.startsWith('utf-')) return text;
  const sample = /[^\s"'`]{0,20}\P{ASCII}[^\n\r"'`]{0,30}/u.exec(text)?.[0] ?? '';
  warn(
    `${printable(path)} is not Unicode, so the code page ${encoding} was assumed, which gives "${printable(sample)}". ` +
      'If that is wrong, save the file as UTF-8.',
  );
  return text;
}
