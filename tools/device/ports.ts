// Finds running boards among the serial ports, and opens their consoles.
import { USB_IDENTITY } from '../../board/chip/usb.ts';
import { InputError } from '../common/errors.ts';
import { ConsoleLink } from './link.ts';
import { hostSystem, type PortInfo, type System } from './system.ts';

const CONSOLE_BAUD = 115_200;
export const PORT_HELP = 'the serial port, or virtual for an emulated board (default: the one linecast board on USB)';

function isLinecast(port: PortInfo): boolean {
  const hasOurIds =
    Number.parseInt(port.vendorId ?? '', 16) === USB_IDENTITY.vendorId &&
    Number.parseInt(port.productId ?? '', 16) === USB_IDENTITY.productId;
  const hasOurName =
    port.manufacturer === USB_IDENTITY.manufacturer || port.serialNumber?.startsWith(USB_IDENTITY.serialPrefix);
  return hasOurIds && Boolean(hasOurName);
}

/** Without opening any port. Linux lists them through udev; where that is absent, none is found. */
export async function runningBoards(system: System): Promise<PortInfo[]> {
  return (await system.listPorts().catch(() => [])).filter(isLinecast);
}

/** The one board among these, if there is one. */
export function onlyBoard(boards: PortInfo[]): PortInfo | undefined {
  if (boards.length <= 1) return boards[0];
  const paths = boards.map((board) => board.path).join(', ');
  throw new InputError(`${boards.length} linecast boards are running (${paths}); choose one with --port`);
}

/** The console at `port`, or that of the only board on USB, ready for a command. */
async function openConsole(port?: string, system: System = hostSystem): Promise<ConsoleLink> {
  const path = port ?? onlyBoard(await runningBoards(system))?.path;
  if (path === undefined) {
    throw new InputError(
      'no linecast board found on USB; plug one in, name its serial port with --port, or try an emulated one with --port virtual',
    );
  }
  const link = new ConsoleLink(await system.openPort(path, CONSOLE_BAUD));
  try {
    await link.synchronise();
    return link;
  } catch (error) {
    await link.close();
    throw error;
  }
}

/** Runs `use` on a console that is closed afterwards, whatever happens. */
export async function withConsole<T>(
  port: string | undefined,
  use: (link: ConsoleLink) => Promise<T>,
  system: System = hostSystem,
): Promise<T> {
  const link = await openConsole(port, system);
  try {
    return await use(link);
  } finally {
    await link.close();
  }
}
