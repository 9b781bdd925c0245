import { beforeAll, describe, expect, it } from 'vitest';
import { buildImage } from '../../tools/build/image.ts';
import { EncoderBoard } from '../../tools/virtual-board/index.ts';
import { boardWith, Rig } from '../support/rig.ts';

describe('the adv7391 board', () => {
  let rig;
  let encoder;

  function awaitOutput() {
    rig.board.runUntil(() => encoder.output.problems.length === 0, 0.4);
    return encoder.output;
  }

  beforeAll(async () => {
    rig = new Rig((await boardWith({ board: 'adv7391' })).board);
    encoder = new EncoderBoard(rig.board.header);
  });

  it('makes PAL, and passes the self-test', () => {
    expect(encoder.output.problems).toContain('the ADV7391: the picture, its colour or its burst is off');
    expect(awaitOutput()).toMatchObject({ standard: 'PAL', problems: [] });
    expect(rig.command('selftest')).toMatchObject({ 'wrong samples': '0', clock: 'running' });
  });

  it('fails with a wrong subcarrier or standard, and is set up again after a reset', () => {
    rig.command('register 8f 21');
    expect(encoder.output.problems).toEqual(['the ADV7391: the subcarrier is not that of PAL']);
    rig.command('register 80 10');
    expect(encoder.output.problems).toContain('the ADV7391: it finds 625 lines of 1728 clocks, which is not NTSC');
    encoder.reset();
    expect(awaitOutput()).toMatchObject({ standard: 'PAL', problems: [] });
  });

  it('follows a change to NTSC', () => {
    rig.command('set format 480i59.94');
    expect(awaitOutput()).toMatchObject({ standard: 'NTSC', problems: [] });
    expect(rig.command('status')).toMatchObject({ 'output chip': 'working', sending: 'NTSC', stalls: '0' });
  });

  it('refuses the other formats', async () => {
    const refusal = 'the adv7391 board takes 576i50 or 480i59.94';
    expect(rig.send('set format 720p50')).toEqual([`error: ${refusal}`]);
    await expect(buildImage({ board: 'adv7391', format: '625i50' })).rejects.toThrow(refusal);
  });
});
