import type { Command } from 'commander';
import { activeLines, FORMATS, frameRateHz } from '../../../board/signal/formats.ts';
import { formatTable, printJson } from '../../common/terminal.ts';

function list(options: { json?: boolean }): void {
  const formats = FORMATS.map((format) => ({
    name: format.name,
    aliases: format.aliases,
    width: format.width,
    activeLines: activeLines(format),
    lines: format.lines,
    scan: format.scan,
    frameRate: frameRateHz(format),
    busBits: format.busBits,
    clock: format.clockHz,
  }));
  if (options.json) {
    printJson({ formats });
    return;
  }
  const rows = formats.map((format) => [
    format.name,
    `${format.width}x${format.activeLines}`,
    String(format.lines),
    format.scan,
    String(Number(format.frameRate.toFixed(2))),
    `${format.busBits}-bit`,
    `${format.clock / 1e6} MHz`,
    format.aliases.join(' '),
  ]);
  console.log(formatTable([['Format', 'Active', 'Lines', 'Scan', 'Frames/s', 'Bus', 'Clock', 'Also'], ...rows]));
}

export function register(program: Command): void {
  program.command('formats').description('list the video formats').option('--json', 'print JSON').action(list);
}
