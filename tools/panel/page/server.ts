// The page's end of the talk with the panel's server.
import type { Action, Answer, LiveFrame, LiveLine, PanelState } from '../model.ts';

export const SERVER_GONE = 'The panel has stopped. Start "linecast panel" again, and open the address that it prints.';

/** The query holds the token. */
export function addressOf(path: string): string {
  return `/${path}${location.search}`;
}

export async function act(kind: Action['kind'], value = '', name?: string): Promise<Answer> {
  try {
    const response = await fetch(addressOf('action'), { method: 'POST', body: JSON.stringify({ kind, name, value }) });
    return response.ok ? await response.json() : { error: await response.text() };
  } catch {
    return { error: SERVER_GONE };
  }
}

export async function latestFrame(): Promise<LiveFrame> {
  return (await fetch(addressOf('frame'))).json();
}

/** A page that is out of sight stops listening, and the server then stops capturing for it. */
export function listen(
  onState: (state: PanelState) => void,
  onLine: (line: LiveLine) => void,
  onLoss: () => void,
): void {
  let events: EventSource | undefined;
  function follow(): void {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(addressOf('events'));
    events.addEventListener('state', ({ data }) => onState(JSON.parse(data)));
    events.addEventListener('line', ({ data }) => onLine(JSON.parse(data)));
    events.addEventListener('error', onLoss);
  }
  document.addEventListener('visibilitychange', follow);
  follow();
}
