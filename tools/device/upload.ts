import { type ConsoleLink, LINE_LIMIT_BYTES } from './link.ts';

const DATA_COMMAND = 'load data ';
const BYTES_PER_LINE = Math.floor((LINE_LIMIT_BYTES - DATA_COMMAND.length) / 2);

/** The console lines that put a sealed module on the board. `load app` or `load run` follows them. */
export function uploadLines(module: Uint8Array): string[] {
  const lines = [`load begin ${module.length}`];
  for (let at = 0; at < module.length; at += BYTES_PER_LINE) {
    lines.push(DATA_COMMAND + Buffer.from(module.subarray(at, at + BYTES_PER_LINE)).toString('hex'));
  }
  return lines;
}

export async function upload(link: ConsoleLink, module: Uint8Array): Promise<void> {
  for (const line of uploadLines(module)) await link.command(line);
}
