import { type Format, lineClocks } from '../../../board/signal/formats.ts';
import { buildImage } from '../../build/image.ts';
import { uf2ToFlash } from '../../build/uf2/uf2.ts';
import { TRIGGER_MASK } from '../../simulate/probe.ts';
import { VirtualBoard } from '../../virtual-board/index.ts';
import type { PinRecord } from './spice.ts';

const PATIENCE_S = 0.5;

/** Boots the firmware on the virtual board, and records every edge of the first line of its picture. */
export async function firmwarePins(format: Format): Promise<PinRecord> {
  const { uf2 } = await buildImage({ format: format.name });
  const board = new VirtualBoard({ flash: uf2ToFlash(uf2) });
  const lineS = lineClocks(format) / format.clockHz;
  const record: PinRecord = { timesS: [], levels: [] };
  let startS = Infinity;
  board.onEdge((seconds, levels) => {
    if (startS === Infinity && levels & TRIGGER_MASK) startS = seconds + (format.fields[0].firstActive - 1) * lineS;
    if (seconds < startS || seconds > startS + lineS) return;
    record.timesS.push(seconds - startS);
    record.levels.push(levels);
  });
  if (!board.runUntil(() => board.seconds > startS + lineS, PATIENCE_S)) {
    throw new Error(`the firmware sent no picture in ${format.name}`);
  }
  return record;
}
