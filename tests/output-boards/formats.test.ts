// Every format on the virtual monitor, one after the other on a running board.
import { beforeAll, describe, expect, it } from 'vitest';
import { MONITOR_EDIDS } from '../../tools/virtual-board/index.ts';
import { HdmiRig } from '../support/hdmi-rig.ts';

const GOST = { width: 960, height: 576, vic: 0, aspect: '16:9', matrix: 'bt709', listed: false };
const HD = { aspect: '16:9', matrix: 'bt709', pixelRepeat: 1, clockHz: 74.25e6, listed: true };
const P720 = { ...HD, width: 1280, height: 720, interlaced: false };
const P1080 = { ...HD, width: 1920, height: 1080, interlaced: false };
const SD = {
  width: 720,
  interlaced: true,
  aspect: '4:3',
  matrix: 'bt601',
  pixelRepeat: 2,
  clockHz: 27e6,
  listed: true,
};
const MODES = {
  '720p60': { ...P720, vic: 4, fieldRateHz: 60 },
  '720p50': { ...P720, vic: 19, fieldRateHz: 50 },
  '1080i50': { ...P1080, interlaced: true, vic: 20, fieldRateHz: 50 },
  '1080i60': { ...P1080, interlaced: true, vic: 5, fieldRateHz: 60 },
  '1080p24': { ...P1080, vic: 32, fieldRateHz: 24 },
  '1080p25': { ...P1080, vic: 33, fieldRateHz: 25 },
  '1080p30': { ...P1080, vic: 34, fieldRateHz: 30 },
  '625i50': { ...GOST, interlaced: true, fieldRateHz: 50, pixelRepeat: 2, clockHz: 37.125e6 },
  '625psf25': { ...GOST, interlaced: true, fieldRateHz: 50, pixelRepeat: 2 },
  '625p25': { ...GOST, interlaced: false, fieldRateHz: 25, pixelRepeat: 2 },
  '625p50': { ...GOST, interlaced: false, fieldRateHz: 50, pixelRepeat: 1, clockHz: 37.125e6 },
  '480i59.94': { ...SD, height: 480, vic: 6 },
  '576i50': { ...SD, height: 576, vic: 21, fieldRateHz: 50 },
  '625p100': { ...GOST, interlaced: false, fieldRateHz: 100, pixelRepeat: 1, clockHz: 74.25e6 },
};

describe('the virtual monitor', () => {
  let rig;
  beforeAll(async () => {
    // The moving box and the text make every row and every frame different, so a shift of one line is seen.
    rig = await HdmiRig.start({ motion: 'on', ident: 'HDMI', 'audio-frequency': '997 440' });
  });

  it.each(Object.entries(MODES))('shows %s, with its tones', (format, mode) => {
    rig.command(`set format ${format}`);
    const { display, sighting } = rig.see();
    expect(display).toMatchObject({ ...mode, encoding: 'ycbcr422', audio: { rateHz: 48000 } });
    expect(display.audio.jitterUi).toBeLessThan(0.12);
    expect(rig.hdmi.chip.audioInput.rateHz).toBeCloseTo(48000, 1);
    rig.expectEmbeddedAudio(sighting);
  });

  it('goes silent with the audio off, and comes back', () => {
    rig.command('set audio off');
    expect(rig.see().display.audio).toBeNull();
    rig.command('set audio tone');
    rig.see();
    rig.expectEmbeddedAudio(rig.see().sighting);
  });

  it.each([
    ['rgb', '625p100', { link: 'hdmi', range: 'full', vic: 0 }, 'no; if it stays dark, set format 720p60'],
    ['rgb', '720p60', { link: 'hdmi', range: 'limited', vic: 4, audio: { rateHz: 48000 } }, 'yes'],
    ['rgb', '576i50', { link: 'hdmi', range: 'limited', vic: 21 }, 'no; if it stays dark, set format 720p60'],
    ['dvi', '576i50', { link: 'dvi', range: 'full', width: 1440 }, 'no; if it stays dark, set format 720p60'],
  ])('gives RGB to the %s monitor in %s', (monitor, format, mode, listed) => {
    if (rig.hdmi.monitor.edid !== MONITOR_EDIDS[monitor]) rig.hdmi.plug(MONITOR_EDIDS[monitor]);
    rig.command(`set format ${format}`);
    expect(rig.see().display).toMatchObject({ ...mode, encoding: 'rgb' });
    expect(rig.command('status')['monitor lists format']).toBe(listed);
  });

  it('is told of 16:9 in SD', () => {
    rig.hdmi.plug(MONITOR_EDIDS.television);
    rig.command('set aspect 16:9');
    expect(rig.see().display).toMatchObject({ vic: 22, aspect: '16:9' });
    expect(rig.command('status')).toMatchObject({
      'chip sees': 'a clock, VIC 22, a monitor that is on',
      stalls: '0',
      'late lines': '0',
    });
  });
});
