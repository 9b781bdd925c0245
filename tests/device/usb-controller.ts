// The USB controller as the bus sees it, token by token: RP2350 datasheet 12.7.3.7, 12.7.3.8 and 12.7.5.
// rp2350js's own has no addresses, data toggles, stalls or aborts, so it cannot tell whether a driver gets them right.
import { BasePeripheral } from 'rp2350js';

const REGISTER = {
  ADDR_ENDP: 0x00,
  MAIN_CTRL: 0x40,
  SIE_CTRL: 0x4c,
  SIE_STATUS: 0x50,
  BUFF_STATUS: 0x58,
  EP_ABORT: 0x60,
  EP_ABORT_DONE: 0x64,
  EP_STALL_ARM: 0x68,
  USB_MUXING: 0x74,
  USB_PWR: 0x78,
  INTE: 0x90,
  INTS: 0x98,
};
const WRITE_TO_CLEAR = ['SIE_STATUS', 'BUFF_STATUS', 'EP_ABORT_DONE'];
/** Each event's bit in SIE_STATUS and in INTS. */
const EVENTS = { suspend: [4, 14], resume: [11, 15], setup: [17, 16], reset: [19, 12] };
const [LENGTH, AVAILABLE, STALL, DATA1, FULL] = [0x3ff, 1 << 10, 1 << 11, 1 << 13, 1 << 15];

export class UsbController extends BasePeripheral {
  registers = { ...Object.fromEntries(Object.keys(REGISTER).map((name) => [name, 0])), MAIN_CTRL: 4, SIE_CTRL: 0x8000 };
  /** Each buffer control word as last written by either side. */
  private shadow = new Map();

  /** Takes the place of rp2350js's controller. */
  constructor(private chip) {
    super(chip, 'USB');
    chip.peripherals[0x50110] = this;
    chip.usbCtrl.DPRAMUpdated = (offset, value) => this.onRamWrite(offset, value);
  }

  /** On the bus: enabled as a device, PHY connected and not isolated, VBUS seen, pull-up on, pull-downs off. */
  get attached() {
    const { MAIN_CTRL, USB_MUXING, USB_PWR, SIE_CTRL } = this.registers;
    return MAIN_CTRL === 1 && (USB_MUXING & 1) === 1 && (USB_PWR & 0xc) === 0xc && (SIE_CTRL & 0x18000) === 0x10000;
  }

  override readUint32(offset) {
    return this.registers[this.nameAt(offset)] >>> 0;
  }

  override writeUint32(offset, value) {
    const name = this.nameAt(offset);
    this.registers[name] = WRITE_TO_CLEAR.includes(name) ? this.registers[name] & ~this.rawWriteValue : value;
    this.registers.EP_ABORT_DONE |= this.registers.EP_ABORT;
    this.updateInterrupt();
  }

  raise(event) {
    this.registers.SIE_STATUS |= 1 << EVENTS[event][0];
    this.updateInterrupt();
  }

  setup(address, packet) {
    if (!this.answersTo(address)) return 'silence';
    this.chip.usbDPRAM.set(packet);
    this.registers.EP_STALL_ARM = 0;
    this.raise('setup');
    return 'ack';
  }

  /** An IN token gives `{ toggle, bytes }` or a handshake. An OUT token, which has `out`, gives a handshake. */
  token(address, endpoint, out?: { toggle: number; bytes: Uint8Array }) {
    const { usbDPRAM: ram, usbDPRAMView: view } = this.chip;
    const pipe = 2 * endpoint + (out ? 1 : 0);
    const ep0Control = 0x8000_0100 | (this.registers.SIE_CTRL & (1 << 29));
    const endpointControl = endpoint === 0 ? ep0Control : view.getUint32(4 * pipe, true);
    if (!this.answersTo(address) || !(endpointControl >>> 31)) return 'silence';
    const control = view.getUint32(0x80 + 4 * pipe, true);
    if (this.registers.EP_ABORT & (1 << pipe)) return 'nak';
    if (control & STALL && (endpoint > 0 || this.registers.EP_STALL_ARM & (1 << pipe))) return 'stall';
    if ((control & (AVAILABLE | FULL)) !== (out ? AVAILABLE : AVAILABLE | FULL)) return 'nak';

    const toggle = control & DATA1 ? 1 : 0;
    const buffer = ram.subarray(endpointControl & 0xffc0).subarray(0, control & LENGTH);
    if (out && out.toggle !== toggle) throw new Error(`endpoint ${endpoint} expected DATA${toggle}`);
    if (out) buffer.set(out.bytes);
    const status = (control & DATA1) | (out ? FULL | out.bytes.length : buffer.length);
    view.setUint32(0x80 + 4 * pipe, status, true);
    this.shadow.set(pipe, status);
    if (endpointControl & (1 << 29)) this.registers.BUFF_STATUS |= 1 << pipe;
    this.updateInterrupt();
    return out ? 'ack' : { toggle, bytes: Buffer.from(buffer) };
  }

  private answersTo(address) {
    return this.attached && this.registers.ADDR_ENDP === address;
  }

  private nameAt(offset) {
    const name = Object.keys(REGISTER).find((key) => REGISTER[key] === offset);
    if (!name) throw new Error(`USB register 0x${offset.toString(16)} is not modelled`);
    return name;
  }

  private onRamWrite(offset, value) {
    if (offset < 0x80 || offset >= 0x100) return;
    const pipe = (offset - 0x80) / 4;
    const before = this.shadow.get(pipe) ?? 0;
    if (before & AVAILABLE && !(this.registers.EP_ABORT & this.registers.EP_ABORT_DONE & (1 << pipe))) {
      throw new Error(`buffer control ${pipe} was written while the controller owned it`);
    }
    if (value & AVAILABLE && value !== (before | AVAILABLE)) {
      throw new Error(`buffer control ${pipe} got AVAILABLE together with its other fields`);
    }
    this.shadow.set(pipe, value);
  }

  private updateInterrupt() {
    const { SIE_STATUS, BUFF_STATUS, INTE } = this.registers;
    const events = Object.values(EVENTS).reduce((sum, [from, to]) => sum | (((SIE_STATUS >> from) & 1) << to), 0);
    this.registers.INTS = (events | (BUFF_STATUS ? 1 << 4 : 0)) & INTE;
    this.chip.setInterrupt(14, this.registers.INTS !== 0);
  }
}
