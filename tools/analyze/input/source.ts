import type { Slip } from '../receiver/types.ts';

/** Words from a file, in the order of a .u16 file, with whatever else the file shows about the bus. */
export interface WordSource {
  /** Such as "16-bit words". */
  description: string;
  /** A block is good only until the next is asked for. */
  blocks(onProgress: (fraction: number) => void): Iterable<Uint16Array>;
  clockHz?: number;
  busBits?: 10 | 20;
  wordBits?: 8 | 10;
  /** A slip that shows in the capture and not in its words. */
  slip?: Slip;
  /** Words in the stream that have x or z bits, with which it cannot be said to pass. */
  unknownWords?: number;
  /** Complete once the blocks have been read. */
  notes: string[];
}
