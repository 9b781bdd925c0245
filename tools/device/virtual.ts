// The console's transport to the virtual board. The board runs only while the link waits for it.
import { USBCDC } from 'rp2350js';
import { uf2ToFlash } from '../build/uf2/uf2.ts';
import { VirtualBoard } from '../virtual-board/index.ts';
import { LinkClosed, type Transport } from './link.ts';

abstract class VirtualTransport implements Transport {
  abstract readonly name: string;
  protected readonly received: number[] = [];

  constructor(protected readonly board: VirtualBoard) {}

  abstract write(bytes: Uint8Array): Promise<void>;
  abstract close(): Promise<void>;

  /** Called between slices of the board's time. False once there is nothing at the other end. */
  protected service(): boolean {
    return true;
  }

  nowMs(): number {
    return this.board.seconds * 1000;
  }

  async read(timeoutMs: number): Promise<Uint8Array> {
    const isAlive = (): boolean => this.board.state !== 'bootsel' && this.board.state !== 'off' && this.service();
    this.board.runUntil(() => !isAlive() || this.received.length > 0, timeoutMs / 1000);
    if (this.received.length === 0 && !isAlive()) throw new LinkClosed(this.name);
    return Uint8Array.from(this.received.splice(0));
  }
}

/** What is sent before the firmware has started its UART is lost, as it would be on a real board. */
export class VirtualUart extends VirtualTransport {
  readonly name = "the virtual board's UART";

  constructor(board: VirtualBoard) {
    super(board);
    board.uart.onByte = (byte) => this.received.push(byte);
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.board.uart.send(bytes);
  }

  async close(): Promise<void> {
    this.board.uart.onByte = undefined;
  }
}

/** Plugs the board into rp2350js's USB host. What is written waits until the board has enumerated. */
export class VirtualUsb extends VirtualTransport {
  readonly name = "the virtual board's USB port";
  private readonly host: USBCDC;
  private readonly unsent: number[] = [];
  private state: 'enumerating' | 'open' | 'gone' = 'enumerating';

  constructor(board: VirtualBoard) {
    super(board);
    this.host = new USBCDC(board.chip.usbCtrl);
    this.host.onSerialData = (bytes) => this.received.push(...bytes);
    this.host.onDeviceConnected = () => {
      this.state = 'open';
    };
    board.onBlockReset((block) => {
      if (block === 'USBCTRL' && this.state === 'open') this.state = 'gone';
    });
    // The host resets the bus when the controller is enabled, which a running board may have done already.
    if (board.state === 'running') board.chip.usbCtrl.resetDevice();
  }

  protected override service(): boolean {
    const { txFIFO } = this.host;
    if (this.state === 'open' && this.unsent.length > 0 && !txFIFO.full) {
      const bytes = this.unsent.splice(0, txFIFO.size - txFIFO.itemCount);
      // Only the last byte starts the transfer, so that the packets are full.
      for (const byte of bytes.slice(0, -1)) txFIFO.push(byte);
      this.host.sendSerialByte(bytes[bytes.length - 1]);
    }
    return this.state !== 'gone';
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (const byte of bytes) this.unsent.push(byte);
  }

  async close(): Promise<void> {
    this.state = 'gone';
    this.board.onBlockReset(undefined);
  }
}

/** Powers up a new virtual board that holds this image, on the end of a USB cable. */
export function plugIn(uf2: Uint8Array): VirtualUsb {
  return new VirtualUsb(new VirtualBoard({ flash: uf2ToFlash(uf2) }));
}
