// The model is held to the programming guide's own tables of settings, with no firmware.
import { describe, expect, it } from 'vitest';
import { ADV7513_WIRING } from '../../../board/circuits/hdmi/wiring.ts';
import { SpdifReceiver } from '../../../tools/virtual-board/outputs/adv7513/spdif.ts';
import { MONITOR_EDIDS } from '../../../tools/virtual-board/outputs/monitor/edids.ts';
import { Bench, barError, POWER_UP } from './bench.ts';

const HD = 74.25e6;
const P720_60 = `${POWER_UP} 15:02 17:02 56:a8 30:1b,82,80,14,05`;
const I576 = `${POWER_UP} 15:04 17:60 56:58 30:03,03,f0,08,03`;

describe('the ADV7513 model', () => {
  it.each([
    ['720p60', HD, P720_60, { vic: 4, width: 1280, height: 720, interlaced: false }],
    ['1080i60', HD, `${POWER_UP} 15:02 17:02 56:a8 30:16,02,c0,08,05`, { vic: 5, height: 1080, interlaced: true }],
    ['576i50', 27e6, I576, { vic: 21, width: 720, height: 576, pixelRepeat: 2, clockHz: 27e6 }],
  ])('makes CTA-861 timing of %s from the settings of Table 28', (format, clockHz, script, mode) => {
    const frame = new Bench().write(script).show(format, clockHz);
    expect(frame).toMatchObject({ mode: { ...mode, listed: true }, problems: [] });
    expect(barError(frame)).toBeLessThanOrEqual(1);
  });

  it.each(['00', '02'])('keeps that timing through Tables 26 and 27, with D0 = %s', (order) => {
    const stages = `17:61 35:20,d6,05,a0,12,00 41:12 d7:03,03,f0,08,03 d0:${order}`;
    const frame = new Bench().write(`${I576} ${stages}`).show('576i50', 27e6);
    expect(frame).toMatchObject({ mode: { vic: 21 }, problems: [] });
    expect(barError(frame)).toBeLessThanOrEqual(1);
  });

  it("makes full-range RGB with Table 35's matrix, and wrong colours with Table 33's", () => {
    const bench = new Bench(MONITOR_EDIDS.dvi).write(`${I576} 16:18 af:14`);
    bench.write('18:e6,69,04,ac,00,00,1c,81,1c,bc,04,ad,1e,6e,02,20,1f,fe,04,ad,08,1a,1b,a9');
    expect(barError(bench.show('576i50', 27e6))).toBeLessThanOrEqual(2);
    bench.write('18:e7,34,04,ad,00,00,1c,1b,1d,dc,04,ad,1f,24,01,35,00,00,04,ad,08,7c,1b,77');
    expect(barError(bench.show('576i50', 27e6))).toBeGreaterThan(10);
  });

  it.each([
    ['a wrong input style', '16:95', 'it finds no EAV on its inputs'],
    ['the other bus', '15:02', /TMDS|EAV/],
    ['the input clock divider', '9d:65 a4:48', 'it finds no EAV on its inputs'],
    ['a fixed register left out', '9c:5a', 'the fixed bits of register 9c are wrong'],
    ['a clock under 20 MHz', '3b:c0', 'a TMDS clock of 13.5 MHz is outside its 20 to 165 MHz'],
  ])('shows nothing right with %s', (_name, script, problem) => {
    const bench = new Bench().write(`${I576} ${script}`);
    const frame = bench.show('576i50', 27e6);
    if (frame) expect(frame.problems).not.toEqual([]);
    else expect(bench.chip.problem).toMatch(problem);
  });

  it.each([
    ['31:43', 'the horizontal front porch is 26, and is 24 in CTA-861 format 21'],
    ['33:0c', 'the vertical front porch is 3, and is 2 in CTA-861 format 21'],
    ['17:40', 'both syncs are negative in CTA-861 format 21'],
    ['56:68', "the AVI InfoFrame's aspect is not 4:3"],
    ['4a:00', 'the AVI InfoFrame has a wrong checksum'],
  ])('has the monitor fail a wrong register, %s', (script, problem) => {
    expect(new Bench().write(`${I576} ${script}`).show('576i50', 27e6).problems).toContain(problem);
  });

  it('has a monitor fail what its EDID does not offer', () => {
    const problems = (edid) => new Bench(edid).write(I576).show('576i50', 27e6).problems;
    expect(problems(MONITOR_EDIDS.rgb)).toEqual(['the monitor does not take YCbCr 4:2:2']);
    expect(problems(MONITOR_EDIDS.dvi)).toContain('the signal is HDMI, and the monitor promises only DVI');
  });

  it('takes its inputs through the wiring', () => {
    const data = [...ADV7513_WIRING.data];
    [data[22], data[23]] = [data[23], data[22]];
    const frame = new Bench(undefined, { ...ADV7513_WIRING, data }).write(P720_60).show('720p60', HD);
    expect(barError(frame)).toBeGreaterThan(50);
  });

  it('resets the registers of Table 74, and holds them, while hot plug is low', () => {
    const bench = new Bench().write(`${P720_60} 96:ff`);
    bench.chip.connect(undefined);
    bench.write('15:02');
    const read = (registers) => registers.map((register) => bench.read(register));
    expect(read([0x15, 0x30, 0x41, 0xaf])).toEqual([0x00, 0x00, 0x50, 0x14]);
    expect(read([0x98, 0xe0, 0x96, 0x42])).toEqual([0x03, 0xd0, 0xc0, 0x90]);
  });

  it('fetches the EDID after power-up, and gives up after three tries', () => {
    const bench = new Bench().write('41:10 94:c4');
    expect(bench.read(0x96) & 4).toBe(0);
    bench.alarms.pop()();
    expect([bench.read(0x96) & 4, bench.read(1, 0x3f), bench.read(128, 0x3f)]).toEqual([4, 0xff, 0x02]);
    const silent = new Bench(null).write('41:10 95:80');
    let tries = 0;
    for (; silent.alarms.length > 0; tries++) silent.alarms.pop()();
    expect([tries, silent.read(0x97), silent.read(0xc8) >> 4]).toEqual([3, 0x80, 4]);
  });
});

describe('the S/PDIF receiver', () => {
  /** IEC 60958's preambles as levels after a low one, then two half bits for each bit. */
  function receive(wobbleUi) {
    const frames = [];
    const receiver = new SpdifReceiver((left, right) => frames.push([left, right]));
    let [level, count] = [0, 0];
    const send = (next) => {
      if (next !== level) receiver.edge((count + wobbleUi * Math.sin(count / 300)) / (128 * 44100));
      [level, count] = [next, count + 1];
    };
    for (let index = 0; index < 2 * 192 * 4; index++) {
      const start = level;
      for (const half of index & 1 ? '11100100' : index % 384 ? '11100010' : '11101000') send(start ^ half);
      for (let slot = 4; slot < 32; slot++) {
        send(1 - level);
        send(level ^ (((index & 1 ? 0x0abcde10 : 0x81234560) >>> slot) & 1));
      }
    }
    return { receiver, last: frames.at(-1)?.map((subframe) => subframe >>> 0) };
  }

  it('finds the rate, the subframes and the jitter', () => {
    const { receiver, last } = receive(0.04);
    expect(last).toEqual([0x81234560, 0x0abcde10]);
    expect(receiver.rateHz).toBeCloseTo(44100, 0);
    expect(receiver.jitterUi).toBeGreaterThan(0.079);
    expect(receiver.jitterUi).toBeLessThan(0.16);
  });

  it('does not lock to a signal with too much jitter', () => {
    expect(receive(0.15).last).toBeUndefined();
  });
});
