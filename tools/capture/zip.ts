// As much of ZIP as a session file needs. Each member is held to its stated size and checksum, which is what stops
// an archive that unpacks to more than it admits, and what the general unzip libraries leave unchecked.
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../common/errors.ts';
import { checkSize, LIMITS, quoted } from './limits.ts';
import type { Source } from './source.ts';

export interface Member {
  name: string;
  method: number;
  crc: number;
  packedBytes: number;
  bytes: number;
  position: number;
}

const END_SIGNATURE = 'PK\x05\x06';
const END_BYTES = 22;
const ENTRY_SIGNATURE = 0x02014b50;
const ENTRY_BYTES = 46;
const LOCAL_BYTES = 30;
const DIRECTORY_LIMIT_BYTES = 16 * 2 ** 20;
const ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;
const GZIP_HEADER = Buffer.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);

/** ZIP64 fills a field with ones, and keeps its value elsewhere. */
function refuseZip64(...fields: number[]): void {
  if (fields.includes(0xffffffff))
    throw new InputError('the archive is in the ZIP64 form, which is not read; export the capture as VCD or CSV');
}

export function listMembers(source: Source): Member[] {
  const tailBytes = Math.min(source.size, END_BYTES + 0xffff);
  const tail = source.readUpTo(source.size - tailBytes, tailBytes);
  const end = tail.lastIndexOf(END_SIGNATURE, undefined, 'latin1');
  if (end < 0 || end + END_BYTES > tail.length) throw new InputError('the archive is cut off: it has no directory');
  const directoryBytes = tail.readUInt32LE(end + 12);
  refuseZip64(directoryBytes, tail.readUInt32LE(end + 16));
  checkSize("the archive's directory takes", directoryBytes, DIRECTORY_LIMIT_BYTES);
  const directory = source.read(tail.readUInt32LE(end + 16), directoryBytes, "the archive's directory");
  const members: Member[] = [];
  for (let at = 0; at < directory.length; ) {
    if (at + ENTRY_BYTES > directory.length || directory.readUInt32LE(at) !== ENTRY_SIGNATURE) {
      throw new InputError("the archive's directory is damaged");
    }
    refuseZip64(...[20, 24, 42].map((field) => directory.readUInt32LE(at + field)));
    if (directory[at + 8] & ENCRYPTED) throw new InputError('the archive is locked with a password; unpack it first');
    const nameEnd = at + ENTRY_BYTES + directory.readUInt16LE(at + 28);
    members.push({
      name: directory.toString('utf8', at + ENTRY_BYTES, nameEnd),
      method: directory.readUInt16LE(at + 10),
      crc: directory.readUInt32LE(at + 16),
      packedBytes: directory.readUInt32LE(at + 20),
      bytes: directory.readUInt32LE(at + 24),
      position: directory.readUInt32LE(at + 42),
    });
    at = nameEnd + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
  }
  checkSize(
    'the archive unpacks to',
    members.reduce((sum, member) => sum + member.bytes, 0),
    LIMITS.unpackedBytes,
  );
  if (members.reduce((sum, member) => sum + member.packedBytes, 0) > source.size) {
    throw new InputError('the archive is damaged: its members overlap, or are longer than the file');
  }
  for (const { name, bytes, packedBytes } of members) {
    checkSize(`the member ${quoted(name)} unpacks to`, Math.max(bytes, packedBytes), LIMITS.unpackedMemberBytes);
  }
  return members;
}

/** Node 20 offers CRC-32 only as part of gzip, whose trailer is the same checksum and size that ZIP keeps. */
function verified(packed: Buffer, member: Member): Buffer | undefined {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(member.crc, 0);
  trailer.writeUInt32LE(member.bytes, 4);
  if (member.method === STORED) return gzipSync(packed, { level: 0 }).subarray(-8).equals(trailer) ? packed : undefined;
  try {
    const room = Math.max(member.bytes + 1, constants.Z_MIN_CHUNK);
    const bytes = gunzipSync(Buffer.concat([GZIP_HEADER, packed, trailer]), { maxOutputLength: room, chunkSize: room });
    return bytes.length === member.bytes ? bytes : undefined;
  } catch {
    return undefined;
  }
}

export function unpack(source: Source, member: Member): Buffer {
  const what = `the member ${quoted(member.name)}`;
  if (member.method !== STORED && member.method !== DEFLATED) {
    throw new InputError(`${what} is packed by method ${member.method}; only deflate is read`);
  }
  const local = source.read(member.position, LOCAL_BYTES, what);
  const start = member.position + LOCAL_BYTES + local.readUInt16LE(26) + local.readUInt16LE(28);
  source.reportProgress(start);
  const bytes = verified(source.read(start, member.packedBytes, what), member);
  if (!bytes) throw new InputError(`${what} is damaged: it does not unpack to its stated size and checksum`);
  return bytes;
}
