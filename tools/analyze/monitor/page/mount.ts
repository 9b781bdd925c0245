import { html } from '../../../report/html.ts';
import type { Display } from './display.ts';
import { arrowhead } from './displays/arrowhead.ts';
import { audioMeters } from './displays/audio.ts';
import { bowtie } from './displays/bowtie.ts';
import { dataList } from './displays/data-list.ts';
import { diamond } from './displays/diamond.ts';
import { errorLog } from './displays/errors.ts';
import { lightning } from './displays/lightning.ts';
import { packetInspector } from './displays/packets.ts';
import { PictureDisplay } from './displays/picture.ts';
import { vector } from './displays/vector.ts';
import { fieldSweep, waveform } from './displays/waveform.ts';
import { element } from './dom.ts';
import { helpDialog, listenForKeys } from './keys.ts';
import type { Monitor } from './monitor.ts';
import { Remade } from './remade.ts';
import { Tile } from './tile.ts';
import { toolbar } from './toolbar.ts';

function displaysOf(monitor: Monitor) {
  return {
    picture: new PictureDisplay(monitor),
    waveform: waveform(monitor),
    bowtie: bowtie(monitor),
    field: fieldSweep(monitor),
    vector: vector(monitor),
    lightning: lightning(monitor),
    diamond: diamond(monitor),
    arrowhead: arrowhead(monitor),
    words: dataList(monitor),
    errors: new Remade(monitor, errorLog),
    packets: new Remade(monitor, packetInspector),
    audio: new Remade(monitor, audioMeters),
  } satisfies Record<string, Display>;
}

/** The displays of each tile. */
export type Layout = (keyof ReturnType<typeof displaysOf>)[][];

/** Adds the toolbar and the tiles to `parent`, and gives them the keyboard. */
export function mountMonitor(parent: HTMLElement, monitor: Monitor, layout: Layout): void {
  const displays = displaysOf(monitor);
  const tiles = layout.map(
    (names, at) =>
      new Tile(
        at + 1,
        names.map((name) => displays[name]),
        monitor,
      ),
  );
  const help = helpDialog(tiles.length);
  const grid = element(html`<main class="tiles"></main>`);
  grid.append(...tiles.map((tile) => tile.element));
  parent.append(
    toolbar(monitor, () => help.showModal()),
    grid,
    help,
  );
  listenForKeys(monitor, tiles, displays.picture, help);
}
