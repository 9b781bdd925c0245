import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { chosenMonitor } from '../../tools/simulate/edid-file.ts';
import { MONITOR_EDIDS } from '../../tools/virtual-board/index.ts';
import { linecast, scratchFolder } from '../support/cli.ts';

const path = scratchFolder();
const edid = Buffer.from(MONITOR_EDIDS.television);
const hexLines = (bytes) => edid.toString('hex').match(new RegExp(`.{${2 * bytes}}`, 'g'));
const consoleText = `monitor: Virtual TV\r\nvics: 16 17 18 19 20 21 22 31\r\n${hexLines(128)
  .map((line) => `edid: ${line}\r\n`)
  .join('')}`;

describe('simulate --monitor', () => {
  it.each([
    ['binary', edid],
    ["the console's reply", consoleText],
    ['that reply as PowerShell saves it', Buffer.from(`\ufeff${consoleText}`, 'utf16le')],
    [
      "edid-decode's",
      `edid-decode (hex):\n\n${hexLines(16)
        .map((line) => line.match(/../g).join(' '))
        .join('\n')}\n\n----\n`,
    ],
    ["xrandr's", `\tEDID:\n\t\t${hexLines(16).join('\n\t\t')}\n\tBrightness: 1.0\n`],
  ])('reads a file in the form of %s', (_name, content) => {
    writeFileSync(path('edid'), content);
    expect(Buffer.from(chosenMonitor(path('edid')).edid)).toEqual(edid);
  });

  it('refuses a cut file, an unknown name and a board with no HDMI', () => {
    writeFileSync(path('cut'), edid.subarray(0, 200));
    expect(() => chosenMonitor(path('cut'))).toThrow('is not an EDID: it has 200 bytes');
    expect(() => chosenMonitor('telly')).toThrow('an EDID file or one of television, rgb, dvi');
    const { status, stderr } = linecast('simulate', '--monitor', 'dvi');
    expect([status, stderr]).toEqual([2, expect.stringContaining('--monitor needs an image for --board hdmi')]);
  });
});
