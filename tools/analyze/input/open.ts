import { extname } from 'node:path';
import { isCapture, type ReadOptions, readCapture } from '../../capture/index.ts';
import { InputError } from '../../common/errors.ts';
import { type LogicRequest, readLogic } from './logic.ts';
import { RAW_KIND_NAMES, RawFile, type RawKind } from './raw.ts';
import type { WordSource } from './source.ts';

export type InputKind = RawKind | 'logic';
export const INPUT_KINDS: InputKind[] = [...RAW_KIND_NAMES, 'logic'];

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
const LOGIC_ONLY = ['clock', 'data', 'chroma', 'edge'] as const;

function guessKind(path: string, file: RawFile): InputKind {
  const extension = extname(path).toLowerCase();
  if (extension in EXTENSIONS || file.sizeBytes === null) return file.recognise() ?? EXTENSIONS[extension] ?? 'u16';
  if (path !== '-' && isCapture(path)) return 'logic';
  // The capture reader's refusal says what a picture or an archive is, which helps more than "no lock" would.
  return file.recognise() ?? (UNTELLING_EXTENSIONS.includes(extension) ? 'u16' : 'logic');
}

/** Opens a word stream or a logic capture, telling which it is from its content unless `input` says. */
export function openInput(path: string, request: InputRequest = {}): WordSource {
  const file = new RawFile(path);
  const kind = request.input ?? guessKind(path, file);
  const misplaced = LOGIC_ONLY.find((key) => request[key] !== undefined);
  if (kind !== 'logic' && !misplaced) return file.read(kind);
  file.close();
  if (kind !== 'logic') throw new InputError(`--${misplaced} is for logic captures, and ${path} is not one`);
  return readLogic(readCapture(path, request), request);
}
