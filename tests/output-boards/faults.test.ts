// Each fault is reported and recovered from, while a receiver checks every word on the bus.
import { afterEach, beforeAll, describe, expect, it } from 'vitest';
import { MONITOR_EDIDS } from '../../tools/virtual-board/index.ts';
import { HdmiRig } from '../support/hdmi-rig.ts';

const { television } = MONITOR_EDIDS;
const [SCL, SDA] = [27, 28];
/** The cable is pulled at every this many bytes that the firmware sends. */
const SWEEP_STRIDE = Number(process.env.LINECAST_SWEEP_STRIDE ?? 11);

describe('the hdmi board', () => {
  let rig;
  let heard = '';
  /** The `reboot` command works through the watchdog. */
  let reboots = 0;
  /** The registers that make the picture, as a clean start leaves them. */
  let clean;
  const setUp = () => [...rig.hdmi.chip.snapshot()].filter((_, at) => ![4, 5, 6, 0x3d, 0x3e, 0x96, 0xc9].includes(at));

  function hear(notice, limitSeconds = 0.7) {
    const isHeard = () => {
      heard += rig.board.uart.takeText();
      return heard.includes(`# ${notice}\r\n`);
    };
    expect(rig.board.runUntil(isHeard, limitSeconds), `"${notice}" in ${JSON.stringify(heard)}`).toBe(true);
    heard = heard.slice(heard.indexOf(notice) + notice.length);
  }

  function recover() {
    hear('monitor: Virtual TV');
    expect(setUp()).toEqual(clean);
  }

  beforeAll(async () => {
    rig = await HdmiRig.start({ format: '625p100', audio: 'off' });
    rig.hdmi.i2c.chip = undefined;
  });

  afterEach(() => expect(rig.board.watchdogResets).toBe(reboots));

  it('starts without its chip', () => {
    hear('error: output chip: it does not answer on I2C');
    expect(rig.command('status')['output chip']).toBe('it does not answer on I2C');
    expect(rig.send('register 41')).toEqual(['error: output chip: it does not answer on I2C']);
    rig.hdmi.i2c.chip = rig.hdmi.chip;
    hear('output chip: working');
    hear('monitor: Virtual TV');
    rig.see();
    clean = setUp();
  });

  it.each([
    ['SCL is stuck low', () => rig.board.stickPin(SCL, 'low')],
    ['SDA is stuck low', () => rig.hdmi.i2c.jam(1000)],
    ['it refused a byte', () => Object.assign(rig.hdmi.i2c, { accepts: (phase) => phase !== 'register' })],
  ])('recovers when %s', (fault, cause) => {
    rig.watch(() => {
      rig.board.runUntil(() => rig.hdmi.i2c.isIdle, 0.1);
      cause();
      hear(`error: output chip: ${fault}`);
      rig.board.runSeconds(0.001);
      rig.board.mend();
      rig.hdmi.i2c.reset();
      rig.hdmi.i2c.accepts = () => true;
      recover();
    }, 0);
    expect((rig.board.levels >> SDA) & 1).toBe(1);
  });

  it('waits for a chip that stretches the clock', () => {
    rig.hdmi.i2c.stretchSeconds = 50e-6;
    rig.hdmi.plug(television);
    recover();
    rig.hdmi.i2c.stretchSeconds = 0;
  });

  it('gives DVI to a monitor whose EDID is damaged, and HDMI once it reads well', () => {
    const edid = MONITOR_EDIDS['bad-edid'].slice();
    rig.hdmi.plug(edid);
    hear('monitor: unknown; its EDID is damaged');
    expect(rig.see().display).toMatchObject({ link: 'dvi', encoding: 'rgb' });
    expect(rig.send('monitor').at(-1)).toBe('error: there is no EDID to list');
    edid.set(television);
    hear('monitor: Virtual TV');
    expect(rig.command('status').sending).toBe('HDMI, YCbCr 4:2:2, no audio, VIC 0');
  });

  it('gives DVI to a monitor with no EDID', () => {
    rig.hdmi.plug(undefined);
    hear('monitor: unknown; it gives no EDID');
    expect(rig.see().display).toMatchObject({ link: 'dvi', encoding: 'rgb' });
  });

  it('finds the CTA-861 block of an EDID in its second segment, and lists what the monitor takes', () => {
    const block = (bytes) => [...bytes, -bytes.reduce((sum, byte) => sum + byte) & 0xff];
    const map = block([0xf0, 0x02, ...Array(125).fill(0)]);
    rig.hdmi.plug(
      Uint8Array.from([...block([...television.subarray(0, 126), 2]), ...map, ...television.subarray(128)]),
    );
    hear('monitor: Virtual TV');
    expect(rig.send('monitor').slice(0, 6)).toEqual([
      'monitor: Virtual TV',
      'takes: HDMI, YCbCr 4:2:2, audio',
      'formats: 720p60 720p50 1080i50 1080i60 1080p24 1080p25 1080p30 576i50 480i59.94',
      'vics: 1 2 3 4 5 6 7 16 17 18 19 20 21 22 31 32 33 34',
      'timing: 1920x1080p60',
      'timing: 1280x720p60',
    ]);
  });

  it('recovers from a cable that is pulled at any byte of the set-up', () => {
    const { hdmi, board } = rig;
    let hasPassedEnd = false;
    let pulls = 0;
    for (let at = 1; !hasPassedEnd; at += SWEEP_STRIDE, pulls++) {
      // Every other time the contact only bounces, and the chip is reset between two bytes.
      const bounces = pulls % 2 === 0;
      let count = 0;
      hdmi.plug(television);
      hdmi.i2c.accepts = () => {
        if (++count !== at) return true;
        hasPassedEnd = hdmi.chip.problem === undefined;
        if (bounces) hdmi.plug(television);
        else hdmi.unplug();
        return true;
      };
      rig.watch(() => {
        expect(board.runUntil(() => count >= at, 0.5)).toBe(true);
        if (!bounces) {
          board.runSeconds(0.01);
          hdmi.plug(television);
        }
        // After a bounce the rest of a sequence may still be written, before the next step starts it again.
        board.runUntil(() => `${setUp()}` === `${clean}`, 0.5);
        expect(setUp(), `byte ${at}`).toEqual(clean);
      }, 0);
    }
    expect(pulls * SWEEP_STRIDE).toBeGreaterThan(120);
    expect(board.uart.takeText()).not.toMatch(/error|EDID/);
    rig.see();
    rig.expectNoLoss();
  });

  it('sets up a chip that was left running by a reboot', () => {
    rig.command('register 30 00');
    rig.command('reboot');
    heard = '';
    reboots++;
    recover();
  });
});
