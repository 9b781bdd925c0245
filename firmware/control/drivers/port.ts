// The registers of the board's output chip, over I2C. After a fault every call does nothing until it is cleared, so a
// driver can run a whole sequence and look for a fault once.
import { BoardChoice } from '../../../build/generated/settings';
import { Text } from '../../common/text/text';
import { BOARD } from '../board';
import { i2cTransfer, onChip } from '../chip';
import { line, notify } from '../reply';

/** The first five are those of runtime/drivers/i2c.c. */
export const enum PortFault {
  None,
  NoAnswer,
  Refused,
  ClockStuck,
  DataStuck,
  WrongChip,
}

/** With the ADV7513's PD/AD low, and the ADV7391's ALSB high. */
const CHIP_ADDRESS: i32 = BOARD === BoardChoice.Hdmi ? 0x39 : 0x2b;

export let portFault = PortFault.None;

export function setFault(fault: PortFault): void {
  portFault = fault;
}

export function putFault(into: Text, fault: PortFault): Text {
  if (fault === PortFault.None) return into.put('working');
  if (fault === PortFault.NoAnswer) return into.put('it does not answer on I2C');
  if (fault === PortFault.Refused) return into.put('it refused a byte');
  if (fault === PortFault.WrongChip) return into.put('it is not an ADV7513');
  return into.put(fault === PortFault.ClockStuck ? 'SCL' : 'SDA').put(' is stuck low');
}

/** A transfer that fails is tried once more, so that a moment's noise does not cost the picture. */
function transfer(addressByte: i32, register: i32, data: usize, count: i32): void {
  if (portFault) return;
  const fault = i2cTransfer(addressByte, register, onChip(data), count);
  if (!fault) return;
  portFault = i2cTransfer(addressByte, register, onChip(data), count);
  if (!portFault) notify(putFault(line('# output chip: '), fault).put(', but a second try worked'));
}

export function readBytes(address: i32, first: i32, data: usize, count: i32): void {
  transfer((address << 1) | 1, first, data, count);
}

export function writeBytes(first: i32, data: usize, count: i32): void {
  transfer(CHIP_ADDRESS << 1, first, data, count);
}

/** 0 after a fault. */
export function read(register: i32): i32 {
  const value = memory.data(1);
  readBytes(CHIP_ADDRESS, register, value, 1);
  return portFault ? 0 : load<u8>(value);
}

export function write(register: i32, byte: i32): void {
  const value = memory.data(1);
  store<u8>(value, byte);
  writeBytes(register, value, 1);
}

/** Writes a list of pairs, each a register and its value. It ends at register FF. */
export function writePairs(pairs: usize): void {
  for (let at = pairs; load<u8>(at) !== 0xff; at += 2) writeBytes(load<u8>(at), at + 1, 1);
}
