// Puts an image on a board: to BOOTSEL, copy, and ask the board what it now runs.
import { DIRECTORY, DIRECTORY_MAGIC, FLASH_MAP } from '../../board/storage/flash-map.ts';
import { withoutForeignTail } from '../build/uf2/check.ts';
import { uf2ToFlash } from '../build/uf2/uf2.ts';
import { PAGE_BYTES } from '../build/uf2/uf2-format.ts';
import { causeOf, InputError } from '../common/errors.ts';
import { printable } from '../common/terminal.ts';
import { copyToDrive, type Drive, driveAt, findDrives, isRp2350, refuseIfUnreadable, wrongChip } from './drives.ts';
import { fieldsOf, LinkClosed, LinkTimeout } from './link.ts';
import { onlyBoard, runningBoards, withConsole } from './ports.ts';
import type { PortInfo, System } from './system.ts';

const POLL_MS = 200;
/** Windows can take this long to set up a device that it has not seen before. */
const APPEAR_TIMEOUT_MS = 20_000;
const RESTART_TIMEOUT_MS = 10_000;
const BOOTSEL_BAUD = 1200;

export interface FlashRequest {
  uf2: Uint8Array;
  /** What to call the image in messages. */
  name: string;
  drive?: string;
  port?: string;
  onStep(text: string): void;
  onProgress(fraction: number): void;
}

export interface FlashResult {
  verdict: 'pass' | 'fail' | 'inconclusive';
  message: string;
}

function buildIdOf(flash: Uint8Array): string | undefined {
  const directory = Buffer.from(flash.subarray(FLASH_MAP.FLASH_DIRECTORY, FLASH_MAP.FLASH_DIRECTORY + PAGE_BYTES));
  if (directory.toString('latin1', 0, DIRECTORY_MAGIC.length) !== DIRECTORY_MAGIC) return undefined;
  return directory.subarray(DIRECTORY.DIRECTORY_BUILD_ID).toString('latin1', 0, DIRECTORY.BUILD_ID_BYTES);
}

class Flasher {
  /** Boards that we leave alone, and must not mistake for ours afterwards. */
  private bystanders: PortInfo[] = [];
  /** A console that discovery cannot find again, such as an adapter on the UART. */
  private fixedPort: string | undefined;

  constructor(
    private readonly system: System,
    private readonly request: FlashRequest,
  ) {}

  async run(): Promise<FlashResult> {
    const { system, request } = this;
    const buildId = buildIdOf(uf2ToFlash(request.uf2, request.name));
    const drive = await this.reachDrive();
    const isFolder = !(await system.isMountPoint(drive.path));
    request.onStep(`Copying ${request.name} to ${drive.path}`);
    await copyToDrive(system, drive, withoutForeignTail(request.uf2), request.onProgress);
    if (isFolder && request.port === undefined) {
      return { verdict: 'pass', message: `Copied. ${drive.path} is a folder, not a drive, so no board was asked.` };
    }
    if (buildId) return this.confirm(drive, buildId);
    const restarted = await this.poll(RESTART_TIMEOUT_MS, async () => !(await driveAt(system, drive.path)));
    if (!restarted) return this.notTaken(drive);
    return { verdict: 'pass', message: 'The board restarted. The image is not linecast, so its build was not asked.' };
  }

  private async poll<T>(timeoutMs: number, attempt: () => Promise<T | undefined>): Promise<T | undefined> {
    const deadline = this.system.nowMs() + timeoutMs;
    for (;;) {
      const result = await attempt();
      if (result || this.system.nowMs() >= deadline) return result;
      await this.system.sleep(POLL_MS);
    }
  }

  private async drives(): Promise<Drive[]> {
    if (this.request.drive === undefined) return findDrives(this.system);
    const drive = await driveAt(this.system, this.request.drive);
    return drive ? [drive] : [];
  }

  /** A board that is already in BOOTSEL mode comes before a running one, unless --port names that. */
  private async reachDrive(): Promise<Drive> {
    const { port, drive: namedDrive } = this.request;
    const drives = await this.drives();
    const waiting = drives.filter(isRp2350);
    const running = await runningBoards(this.system);
    this.bystanders = running;
    const named = running.find((board) => board.path === port);
    if (!named) this.fixedPort = port;

    if (namedDrive !== undefined && drives.length > 0) {
      if (waiting.length === 0) throw wrongChip(drives[0]);
      if (named) throw new InputError(`${port} is running, so ${namedDrive} is another board; name only one of them`);
      return waiting[0];
    }
    if (waiting.length > 0 && !named && !(await this.answers(port))) return this.onlyDrive(waiting);
    // Before any running board loses its signal: the user has put another in BOOTSEL mode, or mistyped its drive.
    if (port === undefined) await refuseIfUnreadable(this.system);
    if (port === undefined && namedDrive !== undefined) {
      throw new InputError(`${namedDrive} is not a board in BOOTSEL mode: it has no INFO_UF2.TXT`);
    }
    const path = port ?? onlyBoard(running)?.path;
    if (path === undefined) {
      if (drives.length > 0) throw wrongChip(drives[0]);
      throw new InputError(
        'no Pico 2 found; hold its BOOTSEL button while you plug in a USB cable that carries data, or try an emulated one with --port virtual',
      );
    }
    this.bystanders = running.filter((board) => board.path !== path);
    await this.sendToBootsel(path);
    return this.awaitNewDrive(waiting);
  }

  private async answers(port: string | undefined): Promise<boolean> {
    return port !== undefined && withConsole(port, async () => true, this.system).catch(() => false);
  }

  private onlyDrive(drives: Drive[]): Drive {
    if (drives.length === 1) return drives[0];
    const paths = drives.map((drive) => printable(drive.path)).join(', ');
    throw new InputError(`${drives.length} boards are in BOOTSEL mode (${paths}); choose one with --drive`);
  }

  private async sendToBootsel(path: string): Promise<void> {
    this.request.onStep(`Sending the board on ${path} to BOOTSEL mode`);
    try {
      await withConsole(path, (link) => link.command('bootsel'), this.system);
    } catch (error) {
      if (error instanceof LinkClosed) return;
      if (!(error instanceof LinkTimeout) || this.fixedPort) throw error;
      // The USB driver acts on this by itself, even when the console is stuck.
      await (await this.system.openPort(path, BOOTSEL_BAUD)).close();
    }
  }

  private async awaitNewDrive(before: Drive[]): Promise<Drive> {
    const isNew = (drive: Drive): boolean => isRp2350(drive) && !before.some(({ path }) => path === drive.path);
    const drive = await this.poll(APPEAR_TIMEOUT_MS, async () => (await this.drives()).find(isNew));
    if (drive) return drive;
    await refuseIfUnreadable(this.system);
    throw new InputError(
      `the board's drive did not appear within ${APPEAR_TIMEOUT_MS / 1000} s; check that its USB cable goes to this ` +
        'computer, or name the drive with --drive',
    );
  }

  private async ourPort(): Promise<string | undefined> {
    if (this.fixedPort) return this.fixedPort;
    const isBystander = (board: PortInfo): boolean => this.bystanders.some(({ path }) => path === board.path);
    return (await runningBoards(this.system)).find((board) => !isBystander(board))?.path;
  }

  private async confirm(drive: Drive, buildId: string): Promise<FlashResult> {
    this.request.onStep('Waiting for the board to start');
    let obstacle = 'its serial port did not appear';
    const answer = await this.poll(APPEAR_TIMEOUT_MS, async () => {
      const path = await this.ourPort();
      if (path === undefined) return undefined;
      try {
        const status = await withConsole(path, (link) => link.command('status'), this.system);
        return { path, running: fieldsOf(status).get('build') ?? 'unknown' };
      } catch (error) {
        // A new port is often unusable for a moment, while the system sets its permissions.
        obstacle = causeOf(error);
        return undefined;
      }
    });
    if (answer?.running === buildId) {
      return { verdict: 'pass', message: `Build ${buildId} is running on ${answer.path}.` };
    }
    if (answer) {
      return { verdict: 'fail', message: `The board on ${answer.path} runs build ${answer.running}, not ${buildId}.` };
    }
    if (await driveAt(this.system, drive.path)) return this.notTaken(drive);
    return { verdict: 'inconclusive', message: `The board restarted, but its build is not confirmed: ${obstacle}.` };
  }

  private notTaken(drive: Drive): FlashResult {
    const message =
      `The board at ${drive.path} is still in BOOTSEL mode: it did not take the image, or could not boot it. ` +
      'If other firmware left a partition table on it, run "picotool erase" and flash again.';
    return { verdict: 'fail', message };
  }
}

/** Checks the image before it touches any board. What the user must put right is thrown as an `InputError`. */
export function flash(system: System, request: FlashRequest): Promise<FlashResult> {
  return new Flasher(system, request).run();
}
