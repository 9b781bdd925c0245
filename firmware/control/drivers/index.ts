// Looks after the output chip of the `hdmi` and `adv7391` boards. Nothing here touches the bus, which runs on whatever
// the chip does. The Pico's own module calls none of it.
import { ENCODER_SCL, ENCODER_SDA, HDMI_SCL, HDMI_SDA } from '../../../build/generated/drivers';
import { BoardChoice } from '../../../build/generated/settings';
import { Scanner } from '../../common/text/text';
import { BOARD } from '../board';
import { i2cStart, loadDrivers, microseconds, spdifStart, spdifStop } from '../chip';
import { complain, fail } from '../problem';
import { line, notify, say } from '../reply';
import { currentFormat, isWidescreen } from '../rules/signal';
import { forgetEncoder, isPal, stepEncoder } from './adv7391';
import { hasAudio } from './adv7513';
import { putHex, sayHdmiStatus } from './hdmi-console';
import { forgetLink, isFetching, stepLink, updateLink } from './hdmi-link';
import { PortFault, portFault, putFault, read, setFault, write } from './port';

const IS_HDMI: bool = BOARD === BoardChoice.Hdmi;
/** The ADV7513 must be left alone for 200 ms after power comes. The timer starts after that moment. */
const WAKING_US: u32 = 210_000;
const STEP_US: u32 = 30_000;
/** A stuck clock line costs 50 ms to find, so a faulty chip is tried less often. */
const RETRY_US: u32 = 200_000;

let isAwake = false;
let steppedAtUs: u32 = 0;
let pauseUs = WAKING_US;
/** The fault that the user was last told of. */
let knownFault = PortFault.None;
let sentSignal = 0;
let hasSpdif = false;

export function startDrivers(): void {
  loadDrivers();
  i2cStart(IS_HDMI ? HDMI_SCL : ENCODER_SCL, IS_HDMI ? HDMI_SDA : ENCODER_SDA);
  if (IS_HDMI) spdifStop();
}

/** Reports a fault, or the end of one. After a fault the chip is set up from the beginning. */
function checkPort(): void {
  if (portFault !== knownFault)
    notify(putFault(line(portFault ? '# error: output chip: ' : '# output chip: '), portFault));
  knownFault = portFault;
  if (!portFault) return;
  if (IS_HDMI) forgetLink();
  else forgetEncoder();
}

export function serveOutputChip(): void {
  if (microseconds() - steppedAtUs < pauseUs) return;
  isAwake = true;
  setFault(PortFault.None);
  if (IS_HDMI) stepLink();
  else stepEncoder();
  checkPort();
  steppedAtUs = microseconds();
  pauseUs = portFault ? RETRY_US : IS_HDMI && isFetching() ? 0 : STEP_US;
}

/**
 * Call it when new settings are on the pins. The chip is left alone unless they matter to it, so what the user wrote
 * with `register` stays.
 */
export function followSettings(hasRestarted: bool): void {
  const signal = (i32(isWidescreen()) << 1) | i32(hasAudio());
  if (!hasRestarted && signal === sentSignal) return;
  sentSignal = signal;
  if (IS_HDMI) {
    if (!hasAudio()) spdifStop();
    else if (hasRestarted || !hasSpdif) spdifStart(currentFormat().clockHz * currentFormat().cyclesPerClock);
    hasSpdif = hasAudio();
    updateLink();
  } else if (hasRestarted) {
    forgetEncoder();
    if (isAwake) stepEncoder();
  }
  checkPort();
}

export function sayOutputStatus(): void {
  const text = line('output chip: ');
  say(isAwake ? putFault(text, knownFault) : text.put('starting'));
  if (!isAwake || knownFault) return;
  if (IS_HDMI) sayHdmiStatus();
  else say(line('sending: ').put(isPal() ? 'PAL' : 'NTSC'));
  checkPort();
}

/** -1 unless one or two hex digits are next. */
function readByte(scanner: Scanner): i32 {
  const value = i32(scanner.skipSpaces().digits(16, 2));
  return scanner.atEnd || scanner.take(' ') ? value : -1;
}

export function registerCommand(scanner: Scanner): bool {
  const register = readByte(scanner);
  const writes = !scanner.skipSpaces().atEnd;
  const value = writes ? readByte(scanner) : 0;
  if (register < 0 || value < 0 || !scanner.skipSpaces().atEnd)
    return fail('register takes a register and perhaps a value, in hex: register 17 64');
  if (!isAwake) return fail('the output chip is starting');
  if (writes) write(register, value);
  const found = read(register);
  checkPort();
  if (portFault) putFault(complain('output chip: '), portFault);
  else say(putHex(putHex(line(''), register).put(': '), found));
  return !portFault;
}
