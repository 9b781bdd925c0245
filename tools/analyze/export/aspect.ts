import { DATA_AT } from '../receiver/ancillary/parser.ts';
import { isPayloadId, payloadBytes } from '../receiver/ancillary/payload-id.ts';
import type { DecodedFrame, Packet } from '../receiver/types.ts';

/** ST 352 has the picture's shape in b7 of byte 3, and ST 2016-3 in b2 of the AFD byte. */
function saysWidescreen(packet: Packet): boolean {
  if (!packet.checksumOk) return false;
  if (isPayloadId(packet)) return (payloadBytes(packet)[2] & 0x80) !== 0;
  return packet.did === 0x41 && packet.sdid === 0x05 && (packet.words[DATA_AT] & 4) !== 0;
}

/** The width and height of a sample. SD is taken as 4:3 unless its packets say 16:9. */
export function sampleAspectOf(
  { signal: { format }, packets }: Pick<DecodedFrame, 'signal' | 'packets'>,
  widescreen = packets.some(saysWidescreen),
): readonly [number, number] {
  const [width, height] = format.sampleAspect;
  if (format.family !== 'sd' || !widescreen) return [width, height];
  return width % 3 === 0 ? [(4 * width) / 3, height] : [4 * width, 3 * height];
}
