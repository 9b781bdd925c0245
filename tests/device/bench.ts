// A computer with boards plugged in, as each operating system shows them to the flasher. Its clock is simulated.
import { LinkClosed } from '../../tools/device/link.ts';

const INFO = {
  RP2350: 'UF2 Bootloader v1.0\nModel: Raspberry Pi RP2350\nBoard-ID: RP2350\n',
  RP2040: 'UF2 Bootloader v3.0\r\nModel: Raspberry Pi RP2\r\nBoard-ID: RPI-RP2\r\n',
};

/** Windows names the driver's maker, not the device's, and each system has its own error for a drive that has gone. */
const PLATFORMS = {
  linux: { drive: (n) => `/media/a b/RP2350${n || ''}`, port: (n) => `/dev/ttyACM${n}`, gone: 'EIO' },
  darwin: { drive: (n) => `/Volumes/RP2350${n ? ` ${n}` : ''}`, port: (n) => `/dev/tty.usbmodem${n}1`, gone: 'ENXIO' },
  win32: { drive: (n) => `${'EFG'[n]}:\\`, port: (n) => `COM${n + 3}`, gone: 'UNKNOWN', maker: 'Microsoft' },
};

const systemError = (code) => Object.assign(new Error(code), { code });

/** The boot ROM's loader as the datasheet describes it in 5.5.2, and a console that knows `status` and `bootsel`. */
export class StandInBoard {
  mode = 'bootsel';
  chip = 'RP2350';
  build = 'ffffffffffffffff';
  flash = Buffer.alloc(4 << 20, 0xff);
  commands = [];
  blocksSeen = new Set();
  /** When it next shows on the bus. */
  readyAtMs = 0;
  mounted = true;
  denied = false;
  openError;
  unplugAfterBlocks;
  ignoresImage = false;
  consoleStuck = false;
  /** Replaces the scripted console once an image is in. */
  boot;

  constructor(options = {}) {
    Object.assign(this, options);
  }

  restart(mode, nowMs) {
    this.mode = mode;
    this.readyAtMs = nowMs + 1500;
  }

  takeBlock(block, nowMs) {
    if (this.blocksSeen.size === this.unplugAfterBlocks) this.mode = 'unplugged';
    if (this.mode !== 'bootsel' || this.ignoresImage || block.readUInt32LE(28) !== 0xe48bff59) return;
    block.copy(this.flash, block.readUInt32LE(12) - 0x10000000, 32, 32 + 256);
    this.blocksSeen.add(block.readUInt32LE(20));
    if (this.blocksSeen.size < block.readUInt32LE(24)) return;
    this.build = this.buildAfterwards ?? this.flash.toString('latin1', 0x40008, 0x40018);
    this.restart(this.modeAfterwards ?? 'running', nowMs);
  }

  answer(line, nowMs) {
    if (this.consoleStuck) return '';
    this.commands.push(line);
    if (line === 'status') return `format: 625i50\r\n# a notice\r\nbuild: ${this.build}\r\nok\r\n`;
    if (line !== 'bootsel') return 'error: unknown command\r\n';
    this.restart('bootsel', nowMs);
    return '';
  }
}

export function bench(platform, ...boards) {
  const names = PLATFORMS[platform];
  let nowMs = 0;
  const showing = (mode) => boards.filter((board) => board.mode === mode && nowMs >= board.readyAtMs);
  const driveOf = (board) => names.drive(boards.indexOf(board));
  const portOf = (board) => names.port(boards.indexOf(board));
  const mounted = () => showing('bootsel').filter((board) => board.mounted);
  const separator = platform === 'win32' ? '' : '/';
  const holding = (path, name) => mounted().find((board) => path === driveOf(board) + separator + name);

  const mountTable = () =>
    ['/dev/sda1 /boot/efi vfat rw 0 0', 'proc /proc proc rw 0 0']
      .concat(mounted().map((board, n) => `/dev/sd${'bcd'[n]}1 ${driveOf(board).replace(' ', '\\040')} vfat rw 0 0`))
      .join('\n');

  const scriptedConsole = (board, path, baudRate) => {
    let output = '';
    return {
      name: path,
      nowMs: () => nowMs,
      async write(bytes) {
        output += board.answer(Buffer.from(bytes).toString().trimEnd(), nowMs);
      },
      async read(timeoutMs) {
        if (board.mode !== 'running') throw new LinkClosed(path);
        if (output === '') nowMs += timeoutMs;
        const bytes = Buffer.from(output);
        output = '';
        return bytes;
      },
      async close() {
        if (baudRate === 1200) Object.assign(board, { consoleStuck: false }).restart('bootsel', nowMs);
      },
    };
  };

  return {
    platform,
    driveOf,
    portOf,
    nowMs: () => nowMs,
    async sleep(ms) {
      nowMs += ms;
    },
    async readText(path) {
      if (platform === 'linux' && path === '/proc/mounts') return mountTable();
      const board = holding(path, 'INFO_UF2.TXT');
      return board?.denied ? undefined : INFO[board?.chip];
    },
    isDenied: async (path) => Boolean(holding(path, 'INFO_UF2.TXT')?.denied),
    async listFolder(path) {
      if (platform === 'darwin' && path === '/Volumes') {
        return ['Macintosh HD', ...mounted().map((board) => driveOf(board).slice('/Volumes/'.length))];
      }
      const labelled = platform === 'linux' && path === '/dev/disk/by-label';
      return labelled ? showing('bootsel').map((board) => (board.chip === 'RP2350' ? 'RP2350' : 'RPI-RP2')) : [];
    },
    isMountPoint: async () => true,
    async createFile(path) {
      const board = holding(path, 'LINECAST.UF2');
      if (!board || board.openError) throw systemError(board?.openError ?? 'ENOENT');
      const failIfGone = async () => {
        if (board.mode !== 'bootsel' || nowMs < board.readyAtMs) throw systemError(names.gone);
      };
      return {
        async write(bytes) {
          for (let at = 0; at < bytes.length; at += 512) {
            board.takeBlock(Buffer.from(bytes.subarray(at, at + 512)), nowMs);
          }
          await failIfGone();
        },
        close: failIfGone,
      };
    },
    removeFile: async () => Promise.reject(systemError('ENOENT')),
    listPorts: async () => [
      { path: 'a-modem' },
      { path: 'an-sdk-program', vendorId: '2e8a', productId: '0009', serialNumber: 'E661640843856B28' },
      ...showing('running').map((board) => ({
        path: portOf(board),
        vendorId: platform === 'win32' ? '2E8A' : '2e8a',
        productId: '0009',
        manufacturer: names.maker ?? 'linecast',
        serialNumber: `LINECAST000000000000000${boards.indexOf(board)}`,
      })),
    ],
    async openPort(path, baudRate) {
      const board = showing('running').find((each) => portOf(each) === path);
      if (!board) throw new Error(`cannot open ${path}`);
      return board.boot?.(board.flash) ?? scriptedConsole(board, path, baudRate);
    },
  };
}
