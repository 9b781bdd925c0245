import { extname } from 'node:path';
import { isCapture, type ReadOptions, readCapture } from '../../capture/index.ts';
import { InputError } from '../../common/errors.ts';
import { inputSize } from '../../common/files.ts';
import { NO_CLOCK } from './channel-map.ts';
import { type LogicRequest, readLogic } from './logic.ts';
import { RAW_KIND_NAMES, RawFile, type RawKind, STANDARD_INPUT } from './raw.ts';
import type { WordSource } from './source.ts';
import { holdsWordList, readWordList } from './word-list.ts';

export type InputKind = RawKind | 'hex' | 'logic';
export const INPUT_KINDS: InputKind[] = [...RAW_KIND_NAMES, 'hex', 'logic'];

export interface InputRequest extends LogicRequest, ReadOptions {
  input?: InputKind;
}

/** These decide only when the content does not. */
const EXTENSIONS: Record<string, RawKind> = {
  '.u16': 'u16',
  '.u8': 'u8',
  '.656': 'u8',
  '.bt656': 'u8',
  '.sdi': 'serial',
};
const UNTELLING_EXTENSIONS = ['', '.bin', '.raw', '.dat'];
const WORD_LIST_EXTENSIONS = ['.hex', '.mem', '.memh', '.vmem'];
const LOGIC_ONLY = ['clock', 'data', 'chroma', 'edge'] as const;

function guessKind(path: string, file: RawFile): InputKind {
  const extension = extname(path).toLowerCase();
  const isFile = path !== STANDARD_INPUT && file.sizeBytes !== null;
  if (isFile ? holdsWordList(path) : file.startsWithWordList()) return 'hex';
  if (extension in EXTENSIONS || file.sizeBytes === null) return file.recognise() ?? EXTENSIONS[extension] ?? 'u16';
  if (isFile && isCapture(path)) return WORD_LIST_EXTENSIONS.includes(extension) ? 'hex' : 'logic';
  // The capture reader's refusal says what a picture or an archive is, which helps more than "no lock" would.
  return file.recognise() ?? (UNTELLING_EXTENSIONS.includes(extension) ? 'u16' : 'logic');
}

/** Whether a file is a stream of words, binary or in text, and not a capture with channels. */
export function isWordFile(path: string): boolean {
  if (inputSize(path) === 0) return false;
  if (holdsWordList(path)) return true;
  const file = new RawFile(path);
  file.close();
  return !isCapture(path) && (extname(path).toLowerCase() in EXTENSIONS || file.recognise() !== undefined);
}

/** Opens a word stream or a logic capture, telling which it is from its content unless `input` says. */
export function openInput(path: string, request: InputRequest = {}): WordSource {
  const file = new RawFile(path);
  const kind = request.input ?? guessKind(path, file);
  // Each word of a stream is one clock, so `--clock none` says nothing wrong about it.
  const misplaced = LOGIC_ONLY.find((key) => request[key] !== undefined && request[key] !== NO_CLOCK);
  if (kind !== 'logic' && kind !== 'hex' && !misplaced) return file.read(kind);
  file.close();
  if (kind === 'logic') return readLogic(readCapture(path, request), request);
  if (misplaced) throw new InputError(`--${misplaced} is for logic captures, and ${path} is not one`);
  if (path === STANDARD_INPUT || file.sizeBytes === null)
    throw new InputError('words in text are read twice, so they cannot come from a pipe; save them to a file');
  return readWordList(path, request);
}
