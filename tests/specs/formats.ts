import { FORMAT_BYTES, FORMAT_RECORDS, Format } from '../../build/generated/formats';

/** By its position in board/signal/formats.ts. */
export function formatAt(index: i32): Format {
  return changetype<Format>(FORMAT_RECORDS + index * FORMAT_BYTES);
}
