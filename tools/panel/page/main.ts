import type { PanelState } from '../model.ts';
import { ConsoleStrip } from './console.ts';
import { LiveMonitor } from './live-monitor.ts';
import { Masthead } from './masthead.ts';
import { listen, SERVER_GONE } from './server.ts';
import { Sidebar } from './sidebar.ts';

const masthead = new Masthead();
const sidebar = new Sidebar(JSON.parse(document.getElementById('data')?.textContent ?? ''));
const monitor = new LiveMonitor(show);
const strip = new ConsoleStrip();
let state: PanelState | undefined;

function show(): void {
  if (!state) return;
  masthead.show(state, monitor.frame, monitor.line);
  sidebar.show(state);
  monitor.show(state);
  strip.show(state);
}

document.body.append(sidebar.element, monitor.element, strip.element);
listen(
  (latest) => {
    state = latest;
    show();
  },
  (line) => monitor.showLine(line),
  () => {
    if (state) state.port = null;
    show();
    monitor.showTrouble(SERVER_GONE);
  },
);
