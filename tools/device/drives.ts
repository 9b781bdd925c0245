// The drive that a board in BOOTSEL mode presents: RP2350 datasheet 5.5.1 and 5.7.6.
import { posix, win32 } from 'node:path';
import { blockSize } from 'uf2';
import { causeOf, InputError } from '../common/errors.ts';
import { printable } from '../common/terminal.ts';
import type { System } from './system.ts';

const CHUNK_BYTES = 32 * 1024;
/** How Linux mounts a FAT drive, and how WSL mounts one of Windows's. */
const LINUX_DRIVE_TYPES = ['vfat', 'msdos', 'fuseblk', 'drvfs', '9p'];
const LINUX_LABELS = '/dev/disk/by-label';
const MAC_HINT = ' (allow your terminal to use removable volumes, under Privacy & Security)';

export interface Drive {
  path: string;
  /** `RP2350` for a Pico 2 and `RPI-RP2` for an RP2040. */
  boardId: string;
}

function inDrive(system: System, drivePath: string, name: string): string {
  if (system.platform !== 'win32') return posix.join(drivePath, name);
  // "E:" alone would mean the current folder of that drive.
  return win32.join(drivePath.replace(/^[a-z]:$/i, '$&\\'), name);
}

async function mountPoints(system: System): Promise<string[]> {
  if (system.platform === 'win32') return [...'DEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => `${letter}:\\`);
  if (system.platform === 'darwin') return (await system.listFolder('/Volumes')).map((name) => `/Volumes/${name}`);
  const mounts = ((await system.readText('/proc/mounts')) ?? '').split('\n').map((line) => line.split(' '));
  // By device, since one that is mounted twice is still one board.
  const drives = new Map(mounts.filter(([, , type]) => LINUX_DRIVE_TYPES.includes(type)).map(([d, path]) => [d, path]));
  return [...drives.values()].map((path) =>
    path.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8))),
  );
}

export async function driveAt(system: System, path: string): Promise<Drive | undefined> {
  const info = await system.readText(inDrive(system, path, 'INFO_UF2.TXT'));
  if (info === undefined) return undefined;
  return { path, boardId: /^Board-ID:[ \t]*(\S+)/m.exec(info)?.[1] ?? 'unknown' };
}

/** Every UF2 boot loader's drive, of any chip. */
export async function findDrives(system: System): Promise<Drive[]> {
  const drives = await Promise.all((await mountPoints(system)).map((path) => driveAt(system, path)));
  return drives.flatMap((drive) => drive ?? []);
}

export function isRp2350(drive: Drive): boolean {
  return drive.boardId.startsWith('RP2350');
}

export function wrongChip({ path, boardId }: Drive): InputError {
  const chip = boardId === 'RPI-RP2' ? 'an RP2040, such as the first Pico' : `a "${printable(boardId)}"`;
  return new InputError(`the board at ${printable(path)} is ${chip}; linecast needs a Pico 2 (RP2350)`);
}

/** Linux without a desktop sees the drive and leaves it unmounted. macOS lists it, and may not let it be read. */
export async function refuseIfUnreadable(system: System): Promise<void> {
  const volume =
    system.platform === 'darwin' && (await mountPoints(system)).find((path) => /\/RP2350( \d+)?$/.test(path));
  if (volume && (await system.isDenied(inDrive(system, volume, 'INFO_UF2.TXT')))) {
    throw new InputError(`a Pico 2 is in BOOTSEL mode, but ${volume} cannot be read: permission denied${MAC_HINT}`);
  }
  if (system.platform !== 'linux' || !(await system.listFolder(LINUX_LABELS)).includes('RP2350')) return;
  throw new InputError(
    `a Pico 2 is in BOOTSEL mode, but its drive is not mounted; run "udisksctl mount -b ${LINUX_LABELS}/RP2350" ` +
      'and flash again',
  );
}

function writeRefused(system: System, drive: Drive, error: unknown): InputError {
  const onMac = system.platform === 'darwin' && (error as NodeJS.ErrnoException).code === 'EPERM';
  const hint = onMac ? MAC_HINT : '';
  return new InputError(`cannot write to ${printable(drive.path)}: ${causeOf(error)}${hint}`);
}

function vanished(drive: Drive, fraction: number): InputError {
  return new InputError(
    `${printable(drive.path)} vanished after ${Math.floor(100 * fraction)}% of the copy, so the board has no whole ` +
      'image; check the cable, hold BOOTSEL while you plug it in, and flash again',
  );
}

/**
 * Copies an image whose last block completes it. The board restarts as it takes that block, so the block goes on its
 * own: a failure from there on is normal, and any earlier one is a fault.
 */
export async function copyToDrive(
  system: System,
  drive: Drive,
  uf2: Uint8Array,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const path = inDrive(system, drive.path, 'LINECAST.UF2');
  const lastBlockStart = uf2.length - blockSize;
  let copied = 0;
  const failure = async (error: unknown): Promise<InputError> => {
    // The system may go on showing the drive's files for a moment after the device has gone.
    const deviceGone = ['EIO', 'ENODEV', 'ENXIO'].includes((error as NodeJS.ErrnoException).code ?? '');
    const gone = deviceGone || !(await driveAt(system, drive.path));
    return gone ? vanished(drive, copied / uf2.length) : writeRefused(system, drive, error);
  };

  const file = await system.createFile(path).catch(async (error) => Promise.reject(await failure(error)));
  const ignore = (): void => {};
  try {
    while (copied < lastBlockStart) {
      const end = Math.min(copied + CHUNK_BYTES, lastBlockStart);
      await file.write(uf2.subarray(copied, end));
      if (!(await driveAt(system, drive.path))) throw new Error('the drive is gone');
      copied = end;
      onProgress(copied / uf2.length);
    }
  } catch (error) {
    await file.close().catch(ignore);
    await system.removeFile(path).catch(ignore);
    throw await failure(error);
  }
  await file.write(uf2.subarray(lastBlockStart)).catch(ignore);
  await file.close().catch(ignore);
  onProgress(1);
}
