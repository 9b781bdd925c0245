// The ring of buffers in which core 0 hands core 1 a line's blanking with packets in it.
import { SLOT_WORDS } from '../../common/ancillary/record';
import { raster, writePreamble } from './raster';

/** Three batches are alive at once: on the pins, queued, and being filled. */
const SLOT_COUNT: u32 = 16;
const MAX_HEADER_CELLS: i32 = 3;
const SLOT_CELLS: i32 = MAX_HEADER_CELLS + SLOT_WORDS / 3;

@unmanaged
export class Slot {
  /** The line's running number, written last. Core 1 takes any other to mean that the slot is late. */
  serial: u32;
  /** The head's length, from at least MIN_SEGMENT_CELLS; 0 if the line has no packets. Core 1 writes its header. */
  headCells: i32;
  /** The rest of the blanking, through SAV. */
  lumaTail: usize;
  chromaTail: usize;
  tailCells: i32;
  /** On the 20-bit bus: how many luma cells after the header may not be idle. */
  lumaCellsUsed: i32;

  get luma(): usize {
    return changetype<usize>(this) + offsetof<Slot>();
  }

  get chroma(): usize {
    return this.luma + 4 * SLOT_CELLS;
  }

  get lumaPackets(): usize {
    return this.luma + 4 * raster.headerCells;
  }

  get chromaPackets(): usize {
    return this.chroma + 4 * raster.headerCells;
  }
}

const SLOT_BYTES: i32 = offsetof<Slot>() + 2 * 4 * SLOT_CELLS;
const SLOTS: usize = memory.data(SLOT_COUNT * SLOT_BYTES, 4);

export function slotFor(serial: u32): Slot {
  return changetype<Slot>(SLOTS + (serial % SLOT_COUNT) * SLOT_BYTES);
}

export function resetSlots(pastSerial: u32): void {
  for (let index: u32 = 0; index < SLOT_COUNT; index++) {
    const slot = slotFor(index);
    slot.serial = pastSerial;
    slot.lumaCellsUsed = SLOT_CELLS - raster.headerCells;
    writePreamble(slot.luma);
    writePreamble(slot.chroma);
  }
}
