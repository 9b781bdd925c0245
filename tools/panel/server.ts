// The panel's web server. Only a page that was opened from the address that it prints can use it.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { causeOf, InputError } from '../common/errors.ts';
import type { Bench } from './bench.ts';
import type { Controller } from './controller.ts';
import { panelDocument } from './document.ts';
import { ACTIONS, type Action } from './model.ts';

const LOOPBACK = '127.0.0.1';
/** A config file of 1 MB, in base 64. */
const BODY_LIMIT_BYTES = 3 << 19;
/** Changes that come closer together than this reach the page as one. */
const STATE_PERIOD_MS = 40;
/** A page that falls this far behind is cut off. It connects again by itself. */
const BACKLOG_LIMIT_BYTES = 4 << 20;
const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

function send(response: ServerResponse, status: number, type: string, body: string): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
}

async function readAction(request: IncomingMessage): Promise<Action> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of request) {
    size += part.length;
    if (size <= BODY_LIMIT_BYTES) parts.push(part);
  }
  if (size > BODY_LIMIT_BYTES) throw new Refusal(413, 'That is too large: the limit is 1 MB.');
  try {
    const { kind, name = '', value } = JSON.parse(Buffer.concat(parts).toString());
    if (ACTIONS.includes(kind) && typeof name === 'string' && typeof value === 'string') return { kind, name, value };
  } catch {
    // Refused below, like any other body that is no action.
  }
  throw new Refusal(400, 'That is not an action of the panel.');
}

export class PanelServer {
  private readonly token = randomBytes(18).toString('base64url');
  private readonly document = panelDocument();
  private readonly pages = new Set<ServerResponse>();
  private stateTimer: NodeJS.Timeout | undefined;
  private readonly server = createServer((request, response) => {
    this.answer(request, response).catch((error) => {
      if (response.headersSent) response.destroy();
      else send(response, error instanceof Refusal ? error.status : 500, 'text/plain', causeOf(error));
    });
  });

  constructor(
    private readonly bench: Bench,
    private readonly controller: Controller,
  ) {
    bench.on('change', () => this.scheduleState());
    bench.on('line', (line) => this.tell('line', line));
  }

  /** Port 0 is any free one. Returns the page's address. */
  async listen(port: number): Promise<string> {
    try {
      await once(this.server.listen(port, LOOPBACK), 'listening');
    } catch (error) {
      const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
      throw new InputError(`cannot listen on port ${port}: ${isTaken ? 'another program has it' : causeOf(error)}`);
    }
    return `http://${LOOPBACK}:${this.port}/?token=${this.token}`;
  }

  end(): void {
    clearTimeout(this.stateTimer);
    this.server.close();
    this.server.closeAllConnections();
  }

  private get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** The Host stops a name that has been pointed at this computer, the Origin another site's script, and the token the rest. */
  private admit({ headers: { host, origin } }: IncomingMessage, query: URLSearchParams): void {
    const hosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${this.port}`).host);
    if (!hosts.includes(host ?? '')) throw new Refusal(403, 'The panel answers only to its own address.');
    if (origin !== undefined && origin !== `http://${host}`)
      throw new Refusal(403, 'Only its own page may use the panel.');
    const [given, token] = [query.get('token') ?? '', this.token].map((text) => Buffer.from(text));
    if (given.length === token.length && timingSafeEqual(given, token)) return;
    throw new Refusal(
      403,
      'Open the whole address that "linecast panel" printed. It is new each time that the panel starts.',
    );
  }

  private async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path, query] = (request.url ?? '').split('?');
    this.admit(request, new URLSearchParams(query));
    const json = (value: unknown): void => send(response, 200, 'application/json', JSON.stringify(value));
    switch (`${request.method} ${path}`) {
      case 'GET /':
        return send(response, 200, 'text/html', this.document);
      case 'GET /events':
        return this.addPage(response);
      case 'GET /frame':
        return json(this.bench.frame ?? null);
      case 'GET /preset':
        return send(response, 200, 'application/json', this.controller.preset());
      case 'POST /action':
        return json(await this.controller.act(await readAction(request)));
      default:
        throw new Refusal(404, 'The panel has no such page.');
    }
  }

  private addPage(response: ServerResponse): void {
    response.writeHead(200, { ...HEADERS, 'Content-Type': 'text/event-stream' });
    response.on('close', () => {
      this.pages.delete(response);
      this.bench.setViewers(this.pages.size);
    });
    this.pages.add(response);
    this.bench.setViewers(this.pages.size);
    this.tell('state', this.bench.state);
  }

  private scheduleState(): void {
    if (this.pages.size === 0) return;
    this.stateTimer ??= setTimeout(() => {
      this.stateTimer = undefined;
      this.tell('state', this.bench.state);
    }, STATE_PERIOD_MS);
  }

  private tell(event: string, value: unknown): void {
    const text = `event: ${event}\ndata: ${JSON.stringify(value)}\n\n`;
    for (const page of this.pages) {
      if (page.writableLength > BACKLOG_LIMIT_BYTES) page.destroy();
      else page.write(text);
    }
  }
}
