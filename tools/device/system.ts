// All that finding and flashing a board asks of the operating system, so that tests can stand in for any of the three.
import { open, readdir, readFile, rm, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SerialPort } from 'serialport';
import type { Transport } from './link.ts';
import { openSerial } from './serial.ts';

/** The name of the port that leads to a new virtual board. */
export const VIRTUAL_PORT = 'virtual';

export interface PortInfo {
  path: string;
  /** In hex, as are the product's. */
  vendorId?: string;
  productId?: string;
  manufacturer?: string;
  serialNumber?: string;
}

export interface DriveFile {
  /** Returns once the bytes have reached the drive. */
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

export interface System {
  platform: NodeJS.Platform;
  nowMs(): number;
  sleep(ms: number): Promise<void>;
  /** Undefined if it cannot be read. */
  readText(path: string): Promise<string | undefined>;
  /** Whether a read fails for want of permission. */
  isDenied(path: string): Promise<boolean>;
  /** Empty if it cannot be read. */
  listFolder(path: string): Promise<string[]>;
  isMountPoint(path: string): Promise<boolean>;
  createFile(path: string): Promise<DriveFile>;
  removeFile(path: string): Promise<void>;
  listPorts(): Promise<PortInfo[]>;
  openPort(path: string, baudRate: number): Promise<Transport>;
}

async function isMountPoint(path: string): Promise<boolean> {
  const folder = resolve(path);
  return folder === dirname(folder) || (await stat(folder)).dev !== (await stat(`${folder}/..`)).dev;
}

async function createFile(path: string): Promise<DriveFile> {
  const file = await open(path, 'w');
  return {
    async write(bytes) {
      await file.writeFile(bytes);
      await file.sync();
    },
    close: () => file.close(),
  };
}

async function openPort(path: string, baudRate: number): Promise<Transport> {
  if (path !== VIRTUAL_PORT) return openSerial(path, baudRate);
  // The emulator takes long to load, so only those who ask for it wait.
  const [{ plugIn }, { buildImage }] = await Promise.all([import('./virtual.ts'), import('../build/image.ts')]);
  return plugIn((await buildImage({})).uf2);
}

export const hostSystem: System = {
  platform: process.platform,
  nowMs: () => performance.now(),
  sleep,
  readText: (path) => readFile(path, 'utf8').catch(() => undefined),
  isDenied: (path) =>
    readFile(path).then(
      () => false,
      ({ code }) => code === 'EPERM' || code === 'EACCES',
    ),
  listFolder: (path) => readdir(path).catch(() => []),
  isMountPoint,
  createFile,
  removeFile: (path) => rm(path, { force: true }),
  listPorts: () => SerialPort.list(),
  openPort,
};
