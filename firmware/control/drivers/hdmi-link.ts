// Follows the cable: hot plug, the monitor's EDID, and each change of format (ADV7513 programming guide 4.2.1 and 4.5).
// A step reads at most one block of the EDID, so none holds the console or an app up for long.
import { BLOCK_BYTES, EDID_BYTES, Edid } from '../../common/edid';
import { Text } from '../../common/text/text';
import { microseconds } from '../chip';
import { line, notify } from '../reply';
import { powerUp, sendFormat } from './adv7513';
import { PortFault, portFault, read, readBytes, setFault, write } from './port';

const EDID_ADDRESS: i32 = 0x3f;
/** How long a fetch may take, and how long after a bad one the next starts. */
const EDID_WAIT_US: u32 = 250_000;
/** The guide asks for this many toggles of the bit that fetches a segment again. */
const REREAD_TOGGLES: i32 = 10;

const enum Link {
  /** Nothing is known of the chip. */
  Unknown,
  Unplugged,
  Fetching,
  /** The EDID was bad or missing, and will be fetched again. */
  Resting,
  Settled,
}

const enum Reading {
  None,
  Whole,
  Damaged,
  Missing,
}

let link = Link.Unknown;
let linkSinceUs: u32 = 0;
/** How the last fetch ended. The picture is on once one has. */
let reading = Reading.None;

export function monitorEdid(): Edid {
  return changetype<Edid>(memory.data(EDID_BYTES, 4));
}

export function isShowing(): bool {
  return reading !== Reading.None;
}

export function isFetching(): bool {
  return link === Link.Fetching;
}

export function putMonitor(into: Text): Text {
  if (!isShowing()) return into.put(isFetching() ? 'being read' : 'none');
  if (monitorEdid().blocks > 0) monitorEdid().putName(into);
  else into.put('unknown');
  if (reading === Reading.Whole) return into;
  return into.put(reading === Reading.Damaged ? '; its EDID is damaged' : '; it gives no EDID');
}

function enter(next: Link): void {
  link = next;
  linkSinceUs = microseconds();
}

/** Has the next step start from the beginning. */
export function forgetLink(): void {
  link = Link.Unknown;
  reading = Reading.None;
}

export function updateLink(): void {
  if (isShowing()) sendFormat(monitorEdid());
}

/** Losing hot plug, however briefly, or its power leaves the chip powered down. The flag outlasts a power-up. */
function wasLost(): bool {
  return ((read(0x41) & 0x40) | (read(0x96) & 0x80)) !== 0;
}

function fetchSegment(segment: i32): void {
  write(0x96, 0x04);
  write(0xc4, segment);
  enter(Link.Fetching);
}

function endFetch(result: Reading): void {
  // What was read as the cable came out says nothing of the monitor.
  if (wasLost() || portFault) return;
  enter(result === Reading.Whole ? Link.Settled : Link.Resting);
  if (result === reading) return;
  reading = result;
  updateLink();
  notify(putMonitor(line('# monitor: ')));
}

function readEdid(isLate: bool): void {
  const edid = monitorEdid();
  if (!(read(0x96) & 0x04)) {
    const triesLeft = read(0xc9) & 15;
    if (isLate || triesLeft === 0) endFetch(edid.blocks > 0 ? Reading.Damaged : Reading.Missing);
    return;
  }
  readBytes(EDID_ADDRESS, BLOCK_BYTES * (edid.blocks & 1), edid.block(edid.blocks), BLOCK_BYTES);
  if (!edid.addBlock()) endFetch(Reading.Damaged);
  else if (edid.blocks === edid.wantedBlocks) endFetch(Reading.Whole);
  else if (!(edid.blocks & 1)) fetchSegment(edid.blocks >> 1);
}

/** It carries on from the block that failed. */
function fetchAgain(): void {
  fetchSegment(monitorEdid().blocks >> 1);
  for (let toggle = 0; toggle < 2 * REREAD_TOGGLES; toggle++) write(0xc9, toggle & 1 ? 0x13 : 0x03);
}

function findChip(): void {
  if ((read(0xf5) !== 0x75 || read(0xf6) !== 0x11) && !portFault) setFault(PortFault.WrongChip);
  // It may have been left running. Powering it down makes the next power-up fetch the EDID.
  write(0x41, 0x50);
  link = Link.Unplugged;
}

export function stepLink(): void {
  if (link > Link.Unplugged && wasLost()) {
    if (isShowing()) notify(line('# monitor: none'));
    forgetLink();
  }
  if (link === Link.Unknown) findChip();
  const isLate = microseconds() - linkSinceUs > EDID_WAIT_US;
  if (link === Link.Fetching) readEdid(isLate);
  else if (link === Link.Resting && isLate) fetchAgain();
  else if (link === Link.Unplugged && read(0x42) & 0x40) {
    monitorEdid().clear();
    powerUp();
    enter(Link.Fetching);
  }
}
