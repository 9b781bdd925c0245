// `simulate --monitor`: a built-in monitor's name, or a file with a real one's EDID.
import { existsSync } from 'node:fs';
import { InputError } from '../common/errors.ts';
import { readInput } from '../common/files.ts';
import { decodeText } from '../common/text.ts';
import { MONITOR_EDIDS } from '../virtual-board/index.ts';

const BLOCK_BYTES = 128;
const MAX_FILE_BYTES = 1 << 20;
/** A line of eight bytes or more, as the console, `edid-decode` and `xrandr --verbose` print them. */
const HEX_LINE = /^[ \t]*(?:edid:)?((?:[ \t]*[0-9a-f]{2}){8,})[ \t\r]*$/gim;

export const MONITOR_NAMES = Object.keys(MONITOR_EDIDS);

export function chosenMonitor(choice: string): { edid?: Uint8Array } {
  if (MONITOR_NAMES.includes(choice)) return { edid: MONITOR_EDIDS[choice as keyof typeof MONITOR_EDIDS] };
  if (!existsSync(choice))
    throw new InputError(`--monitor takes an EDID file or one of ${MONITOR_NAMES.join(', ')}; there is no "${choice}"`);
  const file = readInput(choice, MAX_FILE_BYTES);
  const isBinary = file[0] === 0x00 && file[1] === 0xff;
  const digits = isBinary ? [] : [...decodeText(file).matchAll(HEX_LINE)].map(([, line]) => line.replace(/\s/g, ''));
  const edid = isBinary ? file : Buffer.from(digits.join(''), 'hex');
  if (edid.length > 0 && edid.length % BLOCK_BYTES === 0) return { edid };
  throw new InputError(
    `${choice} is not an EDID: it has ${edid.length} bytes, in binary or hex, and not whole blocks of 128`,
  );
}
