// The HDMI driver at the pins, on one board. tests/output-boards/ has every format and every fault.
import { beforeAll, describe, expect, it } from 'vitest';
import { MONITOR_EDIDS } from '../../tools/virtual-board/index.ts';
import { HdmiRig } from '../support/hdmi-rig.ts';

describe('the hdmi board', () => {
  let rig;
  beforeAll(async () => {
    rig = await HdmiRig.start({ 'audio-frequency': '997 440', 'audio-level': '-18 -6' });
  });

  it('gives a television 720p60 and the tones', () => {
    const { display, sighting } = rig.see();
    expect(display).toMatchObject({ width: 1280, height: 720, vic: 4, encoding: 'ycbcr422', matrix: 'bt709' });
    // The guide's Table 28, and its Table 60 for N and CTS.
    expect(display.registers.slice(0x30, 0x35)).toEqual([0x1b, 0x82, 0x80, 0x14, 0x05]);
    expect(Buffer.from(display.registers.slice(1, 7)).toString('hex')).toBe(`001800${(0x200000 + 74250).toString(16)}`);
    expect(display.audio.channelStatus.slice(0, 6)).toEqual([0x04, 0, 0, 0x02, 0x0b, 0]);
    expect(display.audio.jitterUi).toBeLessThan(0.1);
    rig.expectEmbeddedAudio(sighting);
  });

  it('follows a change of format, and says that the monitor does not list it', () => {
    rig.command('set format 625p100');
    expect(rig.command('status')).toMatchObject({
      'output chip': 'working',
      monitor: 'Virtual TV',
      'monitor lists format': 'no; if it stays dark, set format 720p60',
      sending: 'HDMI, YCbCr 4:2:2, audio, VIC 0',
    });
    expect(rig.see().display).toMatchObject({ width: 960, height: 576, vic: 0, listed: false });
  });

  it('passes the self-test without pin 22 or clock B', () => {
    expect(rig.command('selftest')).toMatchObject({ 'wrong samples': '0', clock: 'running' });
  });

  it('fails with a wrong input style, a wrong sync register or the two lowest wires swapped', () => {
    const { data } = rig.wiring;
    const swap = () => data.splice(2, 2, data[3], data[2]);
    expect(rig.command('register 16 95')).toEqual({ 16: '95' });
    expect(rig.look(0.035).problems).toEqual([expect.stringMatching(/^the monitor: it stays dark/)]);
    swap();
    rig.command('register 16 99');
    rig.command('register 30 32');
    expect(rig.look(0.035).problems).toEqual([
      'the monitor: the horizontal back porch is -16',
      expect.stringMatching(/^the monitor: \d+ of its pixels differ/),
    ]);
    swap();
  });

  it('changes to RGB for a DVI monitor, through a jammed bus and a refused byte, and disturbs no word', () => {
    const { hdmi } = rig;
    rig.watch(() => {
      let bytes = 0;
      hdmi.plug(MONITOR_EDIDS.dvi);
      hdmi.i2c.jam(7);
      hdmi.i2c.accepts = (phase) => phase !== 'write' || ++bytes !== 5;
      expect(rig.board.runUntil(() => hdmi.monitor.frame, 0.3)).toBe(true);
    }, 0);
    expect(rig.see().display).toMatchObject({ link: 'dvi', encoding: 'rgb', range: 'full', audio: null });
    rig.expectNoLoss();
    expect(rig.notices).toEqual([
      'monitor: Virtual TV',
      'monitor: none',
      'output chip: it refused a byte, but a second try worked',
      'monitor: Virtual DVI',
    ]);
  });

  it.each(['register', 'register 100', 'register 17 1 2', 'register zz'])('refuses "%s"', (line) => {
    expect(rig.send(line)).toEqual([expect.stringMatching(/^error: register takes/)]);
  });
});
