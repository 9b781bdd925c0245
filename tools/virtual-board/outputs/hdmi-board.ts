// The HDMI board around the Pico 2: an ADV7513 on the bus and the I2C wires, and a socket for a monitor.
import { PINS } from '../../../board/chip/pins.ts';
import { ADV7513_WIRING } from '../../../board/circuits/hdmi/wiring.ts';
import type { Header } from '../header.ts';
import { Adv7513 } from './adv7513/chip.ts';
import { I2cBus } from './i2c.ts';
import { VirtualMonitor } from './monitor/monitor.ts';

export class HdmiBoard {
  readonly chip: Adv7513;
  readonly i2c: I2cBus;
  monitor: VirtualMonitor | undefined = undefined;

  constructor(header: Header, wiring = ADV7513_WIRING) {
    this.chip = new Adv7513(header, wiring);
    this.i2c = new I2cBus(header, wiring, this.chip);
    header.frameTrigger = { gpio: PINS.led, level: 0 };
    header.onPowerOn = () => {
      this.i2c.reset();
      this.chip.powerOn();
    };
  }

  /** Plugs in a monitor with this EDID, in the place of any other. */
  plug(edid: Uint8Array | undefined): VirtualMonitor {
    this.unplug();
    this.monitor = new VirtualMonitor(edid);
    this.chip.connect(this.monitor);
    return this.monitor;
  }

  unplug(): void {
    if (this.monitor) this.chip.connect(undefined);
    this.monitor = undefined;
  }
}
