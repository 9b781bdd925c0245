import { html } from '../../../report/html.ts';
import { table } from '../../../report/parts.ts';
import { stepFinding } from './displays/errors.ts';
import type { PictureDisplay } from './displays/picture.ts';
import { element } from './dom.ts';
import type { Monitor } from './monitor.ts';
import type { Tile } from './tile.ts';

const HELP = [
  ['← →', 'Previous or next word; with Shift, 40 words'],
  ['↑ ↓', 'Previous or next line, or row of a list; with Shift, 10'],
  ['PgUp PgDn', 'Previous or next line, in a list too'],
  ['Home End', 'The EAV, or the SAV'],
  ['[ ]', 'Previous or next frame that was kept'],
  ['P N', 'Previous or next entry of the error log'],
  ['L', 'Line select on or off'],
  ['G', 'Mark what is out of gamut in the picture'],
  ['S', 'Safe-area marks in the picture'],
  ['C', 'Cursors on or off'],
  ['A B', 'Put that cursor on the selected sample'],
  ['1–N', 'Go to a tile; again for its next display'],
  ['M', "Next mode of the tile's display"],
  ['+ -', 'Zoom in or out about the selection'],
  ['V', 'Next vertical gain of the waveform'],
  ['F', 'Enlarge the tile, or restore it'],
  ['Esc', 'Restore the tile; then, back to all lines'],
];

export function helpDialog(tiles: number): HTMLDialogElement {
  const rows = HELP.map(([keys, action]) => [
    keys
      .replace('–N', `–${tiles}`)
      .split(' ')
      .map((key) => html`<kbd>${key}</kbd> `),
    action,
  ]);
  return element(
    html`<dialog aria-label="Keys">${table(['Key', 'Action'], rows)}<form method="dialog"><button>Close</button></form></dialog>`,
  );
}

/** A box or a list of choices has its own use for the keys that move; a number box, for digits too; a text box, for all. */
function belongsToControl({ target, key }: KeyboardEvent): boolean {
  if (target instanceof Element && target.matches('input:not([type=number]), aside select')) return true;
  const moves = /^(Arrow|Page|Home|End)/.test(key);
  return (
    (target instanceof HTMLSelectElement && moves) ||
    (target instanceof HTMLInputElement && (moves || /^[\d+-]$/.test(key)))
  );
}

export function listenForKeys(monitor: Monitor, tiles: Tile[], picture: PictureDisplay, help: HTMLDialogElement): void {
  let tile = tiles[1];
  for (const each of tiles) {
    each.element.addEventListener('focusin', () => {
      tile = each;
    });
  }

  function goToTile(next: Tile): void {
    if (next.element.contains(document.activeElement)) next.showNext();
    else if (tile.enlarged.on) {
      tile.enlarge(false);
      next.enlarge(true);
    }
    next.element.focus();
  }

  function placeCursor(index: number): void {
    (tile.display.placeCursor ? tile : tiles[1]).display.placeCursor?.(index);
    monitor.setCursors(true);
  }

  function actions(stride: number): Record<string, () => void> {
    const stepWord = (way: number): void =>
      monitor.select({ word: monitor.word + way * (stride > 1 ? 4 * stride : 1) });
    const stepLine = (way: number): void => monitor.select({ line: monitor.line + way * stride });
    const stepRow = (way: number): void => (tile.display.stepRow ? tile.display.stepRow(way * stride) : stepLine(way));
    return {
      arrowleft: () => stepWord(-1),
      arrowright: () => stepWord(1),
      arrowup: () => stepRow(-1),
      arrowdown: () => stepRow(1),
      pageup: () => stepLine(-1),
      pagedown: () => stepLine(1),
      home: () => monitor.select({ word: 0 }),
      end: () => monitor.select({ word: monitor.frame.signal.layout.savAt }),
      '[': () => monitor.stepFrame(-1),
      ']': () => monitor.stepFrame(1),
      p: () => stepFinding(monitor, -1),
      n: () => stepFinding(monitor, 1),
      l: () => monitor.setLineSelect(!monitor.lineSelect),
      g: () => picture.gamut.element.click(),
      s: () => picture.marks.cycle(),
      c: () => monitor.setCursors(!monitor.cursors),
      a: () => placeCursor(0),
      b: () => placeCursor(1),
      m: () => tile.display.mode?.cycle(),
      '+': () => tile.display.zoom?.step(1),
      '=': () => tile.display.zoom?.step(1),
      '-': () => tile.display.zoom?.step(-1),
      v: () => tile.display.gain?.cycle(),
      f: () => tile.enlarge(!tile.enlarged.on),
      escape: () => (tile.enlarged.on ? tile.enlarge(false) : monitor.setLineSelect(false)),
      '?': () => help.showModal(),
      ...Object.fromEntries(tiles.map((each, at) => [at + 1, () => goToTile(each)])),
    };
  }

  document.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || help.open || belongsToControl(event)) return;
    const bound = actions(event.shiftKey ? 10 : 1);
    // On a layout without Latin letters, such as the Russian one, a letter key goes by its place.
    const byPlace = /^\p{Script=Latin}$/u.test(event.key) ? undefined : /^Key(.)$/.exec(event.code)?.[1];
    const action = bound[(byPlace ?? event.key).toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  });
}
