// The real firmware against a host that checks every token. Expected values are from USB 2.0 chapter 9, CDC 1.2 and
// PSTN 1.2. The hosts' sequences are models: Linux's follows its cdc-acm driver, Windows's "USB in a NutShell", and the
// lengths in which each reads strings are those that the QMK project recorded.
import { writeFileSync } from 'node:fs';
import { RP2350, USBCDC } from 'rp2350js';
import { beforeAll, describe, expect, it } from 'vitest';
import { ConsoleLink, fieldsOf, LinkClosed } from '../../tools/device/link.ts';
import { VirtualUart, VirtualUsb } from '../../tools/device/virtual.ts';
import { Stalled, UsbHost } from '../device/usb-host.ts';
import { scratchFolder } from '../support/cli.ts';
import { boardWith, Rig } from '../support/rig.ts';

const [DEVICE, CONFIGURATION, STRING, INTERFACE, ENDPOINT, QUALIFIER, BOS] = [1, 2, 3, 4, 5, 6, 15];
const [NOTIFY, OUT, IN] = [0x81, 0x02, 0x82];
const [DTR, RTS] = [1, 2];
const FORMAT_REPLY = 'format: 625p50\r\nok\r\n';

const scratch = scratchFolder();

let host: UsbHost;
let rig: Rig;

beforeAll(async () => {
  const { board } = await boardWith({ format: '625p50' });
  // rp2350js's OTP has one row to a word where the chip has two, so only rows 0 and 2 of the id can be given.
  board.chip.otp.fuse.set([0x12ab, 0xc0de]);
  host = new UsbHost(board);
  rig = new Rig(board).awaitSignal();
});

const stalls = (request) => expect(request).toThrow(Stalled);

function plugIn() {
  host.reset();
  host.setAddress(9);
  host.setConfiguration(1);
  host.setLineCoding(115200);
  host.setLineState(DTR);
}

function write(text) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += 64) host.transfer(OUT, bytes.subarray(at, at + 64));
}

/** As a host's driver does, it passes nothing on until a short packet ends the transfer. */
function readReply() {
  let [text, packet] = ['', undefined];
  do {
    packet = host.transfer(IN, undefined, 0.2);
    text += packet;
  } while (packet.length === 64 || !/(^ok|^error: .*)\r\n$/m.test(text));
  return text;
}

function ask(line) {
  write(`${line}\r`);
  return readReply();
}

function splitDescriptors(bytes) {
  const parts = [];
  for (let at = 0; at < bytes.length; at += bytes[at]) parts.push([...bytes.subarray(at, at + bytes[at])]);
  return parts;
}

const HOSTS = {
  Linux() {
    host.descriptor(DEVICE, 0, 64);
    host.reset();
    host.setAddress(12);
    host.descriptor(DEVICE, 0, 18);
    for (let attempt = 0; attempt < 3; attempt++) stalls(() => host.descriptor(QUALIFIER, 0, 10));
    host.descriptor(CONFIGURATION, 0, host.descriptor(CONFIGURATION, 0, 9).readUInt16LE(2));
    for (const index of [0, 2, 1, 3]) host.descriptor(STRING, index, 255);
    host.setConfiguration(1);
    host.setLineCoding(9600);
    host.setLineState(DTR | RTS);
    host.setLineCoding(115200);
  },
  macOS() {
    host.setAddress(1);
    host.descriptor(DEVICE, 0, 8);
    host.descriptor(DEVICE, 0, 18);
    for (const index of [2, 1, 3]) host.descriptor(STRING, index, host.descriptor(STRING, index, 2)[0]);
    host.descriptor(CONFIGURATION, 0, host.descriptor(CONFIGURATION, 0, 9).readUInt16LE(2));
    host.setConfiguration(1);
    host.descriptor(STRING, 0, 255);
    host.setLineState(0);
    for (const endpoint of [IN, OUT]) host.clearHalt(endpoint);
    host.setLineCoding(9600);
    host.setLineState(DTR | RTS);
  },
  Windows() {
    // It resets the bus after the first packet, with no status stage.
    host.sendSetup(0x80, 6, DEVICE << 8, 0, 64);
    host.transfer(0x80);
    host.reset();
    host.setAddress(127);
    host.descriptor(DEVICE, 0, 18);
    host.descriptor(CONFIGURATION, 0, 255);
    for (const index of [3, 0, 2]) host.descriptor(STRING, index, 255);
    stalls(() => host.descriptor(STRING, 0xee, 18));
    stalls(() => host.descriptor(QUALIFIER, 0, 10));
    host.descriptor(CONFIGURATION, 0, 9);
    host.descriptor(CONFIGURATION, 0, 265);
    host.descriptor(STRING, 2, host.descriptor(STRING, 2, 4)[0]);
    host.setConfiguration(1);
    // Its driver writes back the coding that it reads, and many programs never raise DTR.
    host.write(0x21, 0x20, 0, 0, host.getLineCoding());
    host.setLineState(0);
  },
};

describe('enumeration', () => {
  it.each(Object.keys(HOSTS))('ends in a working console after the requests of %s', (name) => {
    host.reset();
    HOSTS[name]();
    expect(host.transact(NOTIFY)).toBe(false);
    expect(ask('get format')).toBe(FORMAT_REPLY);
  });

  it('describes a full-speed abstract control model', () => {
    host.reset();
    const device = host.descriptor(DEVICE, 0, 255);
    expect(device.toString('hex')).toBe('12010002ef0201408a2e0900000101020301');
    const bytes = host.descriptor(CONFIGURATION, 0, 255);
    const [head, association, ...rest] = splitDescriptors(bytes);
    expect(head.slice(0, 8)).toEqual([9, CONFIGURATION, bytes.length, 0, 2, 1, 0, 0x80]);
    expect(association.slice(0, 7)).toEqual([8, 11, 0, 2, 0x02, 0x02, 0]);
    expect(rest).toEqual([
      [9, INTERFACE, 0, 0, 1, 0x02, 0x02, 0, 0],
      [5, 0x24, 0x00, 0x20, 0x01],
      [5, 0x24, 0x01, 0, 1],
      [4, 0x24, 0x02, 0x02],
      [5, 0x24, 0x06, 0, 1],
      [7, ENDPOINT, NOTIFY, 3, 16, 0, 255],
      [9, INTERFACE, 1, 0, 2, 0x0a, 0, 0, 0],
      [7, ENDPOINT, OUT, 2, 64, 0, 0],
      [7, ENDPOINT, IN, 2, 64, 0, 0],
    ]);
    expect([...host.descriptor(STRING, 0, 255)]).toEqual([4, STRING, 0x09, 0x04]);
    const strings = [...device.subarray(14, 17)].map((index) => host.descriptor(STRING, index, 255));
    expect(strings.map((string) => string.toString('utf16le', 2))).toEqual([
      'linecast',
      'linecast console',
      'LINECAST0000C0DE000012AB',
    ]);
  });

  it('cuts an answer to the length asked for, and recovers from a transfer that is cut short', () => {
    host.reset();
    const whole = host.descriptor(CONFIGURATION, 0, 0xffff);
    for (const length of [0, 1, 63, 64, 65, whole.length]) {
      expect(host.descriptor(CONFIGURATION, 0, length)).toEqual(whole.subarray(0, length));
    }
    expect(host.descriptor(CONFIGURATION, 0, 255, 1)).toHaveLength(64);
    host.sendSetup(0x80, 6, CONFIGURATION << 8, 0, 255);
    host.board.runSeconds(0.001);
    host.sendSetup(0x80, 6, DEVICE << 8, 0, 18);
    host.board.runSeconds(0.001);
    expect(host.transfer(0x80)).toHaveLength(18);
  });
});

describe('requests', () => {
  it('keeps to the address and configured states', () => {
    host.reset();
    host.setAddress(9);
    expect([...host.read(0x80, 8, 0, 0, 1)]).toEqual([0]);
    expect(() => host.transact(OUT, Buffer.of(10))).toThrow(/no answer/);
    stalls(() => host.read(0x81, 10, 0, 0, 1));
    stalls(() => host.read(0x82, 0, 0, IN, 2));
    host.setConfiguration(1);
    expect([...host.read(0x80, 8, 0, 0, 1), ...host.read(0x81, 10, 0, 1, 1)]).toEqual([1, 0]);
    for (const type of [0x80, 0x81, 0x82]) expect([...host.read(type, 0, 0, 0, 2)]).toEqual([0, 0]);
    host.setConfiguration(0);
    expect(() => host.transact(IN)).toThrow(/no answer/);
  });

  it('stalls what it does not have, and answers the next request', () => {
    plugIn();
    stalls(() => host.descriptor(BOS, 0, 5));
    stalls(() => host.descriptor(CONFIGURATION, 1, 9));
    stalls(() => host.descriptor(STRING, 4, 255));
    stalls(() => host.setConfiguration(2));
    stalls(() => host.write(0x01, 11, 1, 1));
    stalls(() => host.clearHalt(0x83));
    stalls(() => host.write(0x00, 3, 1, 0));
    stalls(() => host.write(0x21, 0x23, 100, 0));
    stalls(() => host.write(0x21, 0x20, 0, 0, Buffer.alloc(8)));
    stalls(() => host.read(0xc0, 1, 0, 0, 4));
    host.setLineCoding(57600);
    expect([...host.getLineCoding()]).toEqual([0x00, 0xe1, 0, 0, 0, 0, 8]);
  });

  it('halts an endpoint, and restarts from DATA0 with nothing lost or repeated', () => {
    plugIn();
    write('get form');
    for (const endpoint of [OUT, IN]) host.write(0x02, 3, 0, endpoint);
    stalls(() => write('x'));
    stalls(() => host.transact(IN));
    expect([...host.read(0x82, 0, 0, IN, 2)]).toEqual([1, 0]);
    for (const endpoint of [OUT, IN]) host.clearHalt(endpoint);
    write('at\r');
    host.board.runSeconds(0.005);
    const first = host.transfer(IN);
    host.clearHalt(IN);
    expect(first + readReply()).toBe(FORMAT_REPLY);
    host.write(0x01, 11, 0, 1);
    host.toggles.clear();
    expect(ask('get format')).toBe(FORMAT_REPLY);
  });
});

describe('the port', () => {
  it('holds off a flood without losing a line, while frames stay identical', () => {
    plugIn();
    const [before] = rig.capture();
    const lines = [Buffer.from('get format\n'), Buffer.alloc(1500, 'x'), Buffer.of(10, 0, 0xff, 0x1b, 10)];
    const flood = Buffer.concat([...lines, ...lines, ...lines]);
    let [sent, refusals, replies] = [0, 0, ''];
    const { frames } = rig.watch(() => {
      for (const end = host.board.seconds + 1; replies.split('\n').length <= 12 && host.board.seconds < end; ) {
        if (sent < flood.length && host.transact(OUT, flood.subarray(sent, sent + 64))) sent += 64;
        else if (sent < flood.length) refusals++;
        replies += host.transact(IN) || '';
      }
    });
    expect(refusals).toBeGreaterThan(100);
    expect(replies).toMatch(new RegExp(`^(${FORMAT_REPLY}error: .*longer.*\r\nerror: .*not UTF-8.*\r\n){3}$`));
    expect(frames.length).toBeGreaterThan(1);
    for (const frame of frames)
      expect(Buffer.from(frame.words.buffer).equals(Buffer.from(before.words.buffer))).toBe(true);
    rig.expectNoLoss();
  });

  it('keeps the UART answering when the host stops reading, and drops only whole lines', () => {
    plugIn();
    write('help\n'.repeat(8));
    host.board.runSeconds(0.125);
    const lines = rig.send('help');
    let text = '';
    for (let packet = host.transact(IN); packet; packet = host.transact(IN) || host.transact(IN)) text += packet;
    const received = text.split('\r\n');
    expect(received.pop()).toBe('');
    expect(received.length).toBeGreaterThan(lines.length);
    expect(received.length).toBeLessThan(8 * lines.length);
    expect(received.filter((line) => !lines.includes(line))).toEqual([]);
    host.board.runSeconds(0.02);
    while (host.transact(IN) || host.transact(IN));
    expect(ask('get format')).toBe(FORMAT_REPLY);
  });

  it.each([
    ['closed', () => host.setLineState(0)],
    ['suspended', () => host.controller.raise('suspend')],
  ])('leaves no old reply for the next program once it has been %s', (_, leave) => {
    plugIn();
    write('help\n');
    host.board.runSeconds(0.002);
    leave();
    host.board.runSeconds(0.01);
    host.setLineState(DTR);
    expect(ask('get format')).toBe(FORMAT_REPLY);
  });

  it('goes to BOOTSEL when it is closed at 1200 baud, and not before', () => {
    plugIn();
    host.setLineCoding(1200);
    expect(ask('get format')).toBe(FORMAT_REPLY);
    host.setLineState(0);
    expect(host.board.runUntil(() => host.board.state === 'bootsel', 0.5)).toBe(true);
  });
});

describe("rp2350js's own host", () => {
  it('carries the console link beside the UART, and gets `ok` before a restart', async () => {
    const { board, image } = await boardWith();
    const [usb, uart] = [new VirtualUsb(board), new VirtualUart(board)].map((each) => new ConsoleLink(each));
    expect(fieldsOf(await usb.command('status')).get('build')).toBe(image.buildId);
    expect(await uart.command('get white')).toEqual(['white: 960']);
    expect(await usb.send('bootsel')).toEqual({ lines: [] });
    await expect(usb.send('status')).rejects.toThrow(LinkClosed);
  });

  it('reaches the console on the unmodified emulator', async () => {
    const chip = new RP2350({ coreArch: 'arm' });
    chip.logger = { debug() {}, info() {}, warn() {}, error: (block, text) => expect.fail(`${block}: ${text}`) };
    chip.flash.set((await boardWith({ format: '625p50' })).board.flash);
    chip.reset();
    const cdc = new USBCDC(chip.usbCtrl);
    let reply = '';
    cdc.onSerialData = (bytes) => {
      reply += Buffer.from(bytes);
    };
    for (const byte of Buffer.from('get format\r')) cdc.sendSerialByte(byte);
    while (!reply.endsWith('ok\r\n') && chip.cycles < 40e6) chip.step();
    expect(reply).toBe(FORMAT_REPLY);
  });
});

it('goes on with its notices after the host has slept, but only to a port that was open', async () => {
  const app = scratch('talk.ts');
  writeFileSync(app, "import { log } from 'linecast/app';\nexport function frame(): void { log('tick'); }");
  const { board } = await boardWith({ format: '625p100', app });
  const sleeper = new UsbHost(board);
  new Rig(board).awaitSignal();
  const heardAfter = (...events) => {
    for (const event of events) {
      sleeper.controller.raise(event);
      board.runSeconds(0.001);
    }
    board.runSeconds(0.012);
    return String(sleeper.transact(IN) || '');
  };
  sleeper.reset();
  sleeper.setAddress(9);
  sleeper.setConfiguration(1);
  expect(heardAfter('suspend', 'resume')).toBe('');
  sleeper.setLineState(DTR);
  expect(heardAfter()).toMatch(/^# app: tick/);
  expect(heardAfter('suspend')).toBe('');
  expect(heardAfter('resume')).toMatch(/^# app: tick/);
});
