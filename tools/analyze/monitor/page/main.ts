import { html } from '../../../report/html.ts';
import type { MonitorData } from '../model.ts';
import { arrowhead } from './displays/arrowhead.ts';
import { audioMeters, loadChannel } from './displays/audio.ts';
import { bowtie } from './displays/bowtie.ts';
import { dataList } from './displays/data-list.ts';
import { diamond } from './displays/diamond.ts';
import { errorLog } from './displays/errors.ts';
import { lightning } from './displays/lightning.ts';
import { packetInspector } from './displays/packets.ts';
import { PictureDisplay } from './displays/picture.ts';
import { vector } from './displays/vector.ts';
import { waveform } from './displays/waveform.ts';
import { element } from './dom.ts';
import { Frame } from './frame.ts';
import { helpDialog, listenForKeys } from './keys.ts';
import { Monitor } from './monitor.ts';
import { Tile } from './tile.ts';
import { toolbar } from './toolbar.ts';

async function start(): Promise<void> {
  const data: MonitorData = JSON.parse(document.getElementById('data')?.textContent ?? '');
  const monitor = new Monitor(data, await Promise.all(data.frames.map(Frame.load)));
  const channels = await Promise.all(data.audio.map(loadChannel));

  const picture = new PictureDisplay(monitor);
  const tiles = [
    [picture],
    [waveform(monitor), bowtie(monitor)],
    [vector(monitor), lightning(monitor)],
    [dataList(monitor)],
    [errorLog(monitor), packetInspector(monitor), audioMeters(monitor, channels)],
    [diamond(monitor), arrowhead(monitor)],
  ].map((displays, at) => new Tile(at + 1, displays, monitor));

  const help = helpDialog();
  const grid = element(html`<main class="tiles"></main>`);
  grid.append(...tiles.map((tile) => tile.element));
  document.body.append(
    toolbar(monitor, () => help.showModal()),
    grid,
    help,
  );
  listenForKeys(monitor, tiles, picture.gamut, help);
}

start().catch((error: unknown) => {
  document.body.append(element(html`<p class="error">This browser cannot show the displays: ${String(error)}</p>`));
  throw error;
});
