// The console's transport to a virtual board in another thread, so that the server answers while the emulator works.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../common/paths.ts';
import { LinkClosed, type Transport } from '../device/link.ts';
import type { BoardImage, BoardReply, BoardRequest } from './threads/board.ts';

export class ThreadedBoard implements Transport {
  readonly name = 'the virtual board';
  private readonly worker: Worker;
  private boardMs = 0;

  constructor(image: BoardImage) {
    this.worker = new Worker(packagePath('dist/threads/board.js'), { workerData: image });
  }

  /** Plugs the cable in, at first or after a restart. The board keeps its flash. */
  plug(): Transport {
    this.post({ kind: 'plug' });
    return this;
  }

  nowMs(): number {
    return this.boardMs;
  }

  async write(bytes: Uint8Array): Promise<void> {
    // A copy, since a Buffer would take its whole pool along.
    this.post({ kind: 'write', bytes: new Uint8Array(bytes) });
  }

  async read(timeoutMs: number): Promise<Uint8Array> {
    this.post({ kind: 'read', timeoutMs });
    const [{ nowMs, bytes, isGone, fault }] = (await once(this.worker, 'message')) as BoardReply[];
    this.boardMs = nowMs;
    if (fault !== undefined) throw new Error(`the virtual board stopped: ${fault}`);
    if (isGone) throw new LinkClosed(this.name);
    return bytes;
  }

  async close(): Promise<void> {}

  async end(): Promise<void> {
    await this.worker.terminate();
  }

  private post(request: BoardRequest): void {
    this.worker.postMessage(request);
  }
}
