// The ADV7513 as its I2C port and the cable meet it: programming guide 4.1, 4.2, 4.5, 4.7 and 4.10.
// HDCP, CEC, I2S and the packet memory are not modelled.
import type { ADV7513_WIRING } from '../../../../board/circuits/hdmi/wiring.ts';
import { BoardFault } from '../../fault.ts';
import type { Header } from '../../header.ts';
import type { Alarm } from '../../timeline.ts';
import type { I2cChip, RegisterMap } from '../i2c.ts';
import type { Sink } from '../link.ts';
import { Registers } from './registers.ts';
import { Transmitter } from './transmitter.ts';

const WAKING_SECONDS = 0.2;
const SEGMENT_BYTES = 256;
/** Nine clocks a byte, at DDC's 100 kHz. */
const SEGMENT_SECONDS = (9 * SEGMENT_BYTES) / 100e3;
/** Of registers 96 and 97. Their masks are two registers lower. */
const FLAGS = { hotPlug: [0x96, 0x80], sense: [0x96, 0x40], edidReady: [0x96, 0x04], ddcError: [0x97, 0x80] };
const DDC = { reading: 0x01, idle: 0x02, noAcknowledge: 0x40 };

export class Adv7513 implements I2cChip {
  private registers!: Registers;
  private transmitter!: Transmitter;
  private monitor: Sink | undefined = undefined;
  private poweredAtSeconds = 0;
  private wasUp = false;
  private readonly edidMemory = new Uint8Array(SEGMENT_BYTES);
  private readonly edidRead: Alarm;
  private readonly mainMap: RegisterMap = {
    read: (register) => {
      this.header.catchUp();
      return this.snapshot()[register];
    },
    write: (register, value) => this.write(register, value),
  };
  private readonly edidMap: RegisterMap = { read: (register) => this.edidMemory[register], write: () => {} };

  constructor(
    private readonly header: Header,
    private readonly wiring: typeof ADV7513_WIRING,
  ) {
    this.edidRead = header.alarm(() => this.endEdidRead());
    this.powerOn();
    header.onLatch((levels) => this.isUp && this.transmitter.latch(levels));
    header.watch(1 << wiring.spdif, () => this.transmitter.spdif.edge(header.seconds));
  }

  powerOn(): void {
    this.poweredAtSeconds = this.header.seconds;
    this.registers = new Registers();
    this.transmitter = new Transmitter(this.registers, this.header, this.wiring.data);
    this.settle();
  }

  /** Plugs a monitor in, or with undefined pulls the cable. */
  connect(monitor: Sink | undefined): void {
    this.header.catchUp();
    this.monitor?.lose();
    this.monitor = monitor;
    this.raise('hotPlug');
    this.raise('sense');
    this.settle();
  }

  mapAt(address: number): RegisterMap | undefined {
    if (this.header.seconds - this.poweredAtSeconds < WAKING_SECONDS)
      throw new BoardFault('i2c-too-early', 'the ADV7513 is addressed in the 200 ms in which it chooses its address');
    if (address === (this.wiring.addressStrap ? 0x3d : 0x39)) return this.mainMap;
    return address === this.registers.bits(0x43, 7, 1) ? this.edidMap : undefined;
  }

  /** The main map as a read would find it. */
  snapshot(): Uint8Array {
    const { transmitter, isUp } = this;
    const bytes = this.registers.bytes.slice();
    bytes[0x42] |= (this.hotPlug ? 0x40 : 0) | (this.monitor ? 0x20 : 0);
    if (!isUp) return bytes;
    const cts = transmitter.measuredCts;
    bytes.set([(cts ? transmitter.spdif.rateCode << 4 : 0) | (cts >> 16), cts >> 8, cts], 0x04);
    bytes.set([(Math.log2(transmitter.repeat) << 6) | transmitter.sentVic, transmitter.detectedVic << 2], 0x3d);
    bytes[0x9e] = transmitter.isLocked && this.registers.wrongFixedRegister() === undefined ? 0x10 : 0;
    bytes[0xc6] = this.registers.bits(0xaf, 1) << 4;
    return bytes;
  }

  /** Why no picture leaves the chip, if none does. */
  get problem(): string | undefined {
    return this.outputProblem ?? this.transmitter.problem;
  }

  /** Of the S/PDIF input. */
  get audioInput(): { rateHz: number; jitterUi: number } {
    const { rateHz, jitterUi } = this.transmitter.spdif;
    return { rateHz, jitterUi };
  }

  private get outputProblem(): string | undefined {
    if (!this.isUp) return this.hotPlug ? 'it is powered down' : 'hot plug is low';
    const fixed = this.registers.wrongFixedRegister();
    if (fixed !== undefined) return `the fixed bits of register ${fixed.toString(16).padStart(2, '0')} are wrong`;
    return this.registers.bits(0xa1, 5, 2) ? 'its TMDS outputs are off' : undefined;
  }

  private get hotPlug(): boolean {
    const source = this.registers.bits(0xd6, 7, 6);
    return source === 3 || (source !== 1 && this.monitor !== undefined);
  }

  private get isUp(): boolean {
    return this.hotPlug && !this.registers.bits(0x41, 6);
  }

  /** The guide does not say whether a masked interrupt sets its flag. This takes the harder reading, that it does not. */
  private raise(flag: keyof typeof FLAGS): void {
    const [register, bit] = FLAGS[flag];
    this.registers.bytes[register] |= bit & this.registers.bytes[register - 2];
  }

  private write(register: number, value: number): void {
    this.header.catchUp();
    const before = this.registers.bytes[register];
    this.registers.write(register, value, this.hotPlug);
    const rereads = register === 0xc9 && (value & ~before & 0x10 || (value & 15 && !(before & 15)));
    if (this.isUp && (rereads || (register === 0xc4 && value !== before))) this.startEdidRead();
    this.settle();
  }

  private settle(): void {
    const { isUp, transmitter } = this;
    this.registers.applyResets(this.hotPlug);
    if (isUp && !this.wasUp) this.startEdidRead();
    if (!isUp) this.edidRead.cancel();
    this.wasUp = isUp;
    transmitter.configure();
    transmitter.sink = this.outputProblem ? undefined : this.monitor;
    if (!transmitter.sink) this.monitor?.lose();
  }

  private startEdidRead(): void {
    this.edidMemory.fill(0);
    this.registers.bytes[0xc8] = DDC.reading;
    if (this.registers.bits(0xc9, 3, 0) > 0) this.edidRead.setIn(SEGMENT_SECONDS);
  }

  private endEdidRead(): void {
    const { bytes } = this.registers;
    const start = SEGMENT_BYTES * bytes[0xc4];
    const segment = this.monitor?.edid?.subarray(start, start + SEGMENT_BYTES);
    if (segment?.length) {
      this.edidMemory.fill(0xff).set(segment);
      bytes[0xc8] = DDC.idle;
      this.raise('edidReady');
      return;
    }
    if (this.registers.bits(0xc9, 3, 0) > 0) bytes[0xc9]--;
    this.startEdidRead();
    bytes[0xc8] |= DDC.noAcknowledge;
    this.raise('ddcError');
  }
}
