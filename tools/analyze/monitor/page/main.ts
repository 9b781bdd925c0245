import { html } from '../../../report/html.ts';
import { element } from './dom.ts';
import { Monitor } from './monitor.ts';
import { mountMonitor } from './mount.ts';
import { loadRecording } from './recording.ts';

async function start(): Promise<void> {
  const monitor = new Monitor(await loadRecording(JSON.parse(document.getElementById('data')?.textContent ?? '')));
  mountMonitor(document.body, monitor, [
    ['picture'],
    ['waveform', 'bowtie', 'field'],
    ['vector', 'lightning'],
    ['words'],
    ['errors', 'packets', 'audio'],
    ['diamond', 'arrowhead'],
  ]);
}

start().catch((error: unknown) => {
  document.body.append(element(html`<p class="error">This browser cannot show the displays: ${String(error)}</p>`));
  throw error;
});
