// The API of a linecast app: `import { ... } from 'linecast/app'`. docs/reference/apps.md explains it.
//
// An app exports `setup(): void`, `frame(count: u32): void`, or both. It paints a line on the canvas, stores the canvas
// as a numbered row, and shows that row on any picture rows. A range includes its start and leaves out its end; what
// falls outside the picture is cut off, and codes are held to 4..1019.
import * as host from './host';

export enum Component {
  Y,
  Cb,
  Cr,
}

/** Line blanking (HANC) or field blanking (VANC), and the stream. The 10-bit bus has one stream, which takes both. */
export enum Place {
  HancC,
  HancY,
  VancC,
  VancY,
}

/** 100% of R', G' or B'. */
export const FULL: i32 = 10000;
/** The luma code of black, and the chroma code of grey. */
export const BLACK: i32 = 64;
export const NO_COLOUR: i32 = 512;

/** Luma samples in a line. */
export function width(): i32 {
  return host.width();
}

/** Picture rows, counted from the top with the fields woven, without the information strip. */
export function height(): i32 {
  return host.height();
}

/** Frames a second, rounded. */
export function frameRate(): i32 {
  return host.frameRate();
}

/** The luma code of white: 960 or 940. */
export function white(): i32 {
  return host.white();
}

/** Paints a colour, with each of R'G'B' from 0 to FULL, through the format's own matrix. */
export function fillRgb(left: i32, right: i32, red: i32, green: i32, blue: i32): void {
  host.fillRgb(left, right, red, green, blue);
}

/** Paints one component with a 10-bit code. Positions are in luma samples; chroma is taken from the even ones. */
export function fill(component: Component, left: i32, right: i32, code: i32): void {
  host.fill(component, left, right, code);
}

/** Paints a straight line whose first sample is the code `first` and whose last is `last`. */
export function ramp(component: Component, left: i32, right: i32, first: i32, last: i32): void {
  host.ramp(component, left, right, first, last);
}

/** Paints codes of your own, from sample `left`. */
export function samples(component: Component, left: i32, codes: StaticArray<u16>): void {
  host.samples(component, left, changetype<usize>(codes), codes.length);
}

/** Band-limits all that is on the canvas, unless the `edges` setting is `hard`. */
export function shapeEdges(): void {
  host.shapeEdges();
}

/** Stores the canvas as row 0 to 23. Picture rows that already show that row change with it. */
export function storeRow(row: i32): void {
  host.storeRow(row);
}

/** Shows a row from picture row `top` to `bottom`. A row that was never stored is black. */
export function showRow(row: i32, top: i32, bottom: i32): void {
  host.showRow(row, top, bottom);
}

/**
 * Sends an ancillary packet of up to 255 bytes in each frame, until `frame` is next called. The board adds parity and
 * the checksum. A DID from 0x80 up takes an `sdid` of 0, and gets block numbers. A packet that may not go there, or does
 * not fit, stops the app. Lines 12 to 19 of field blanking are permitted in every format.
 */
export function addPacket(place: Place, line: i32, did: i32, sdid: i32, data: StaticArray<u8>): void {
  host.addPacket(place, line, did, sdid, changetype<usize>(data), data.length);
}

/** Sends a line to the console. */
export function log(text: string): void {
  host.log(text, 0, false);
}

/** Sends a line with a number after it. Unlike joining strings, it takes no memory. */
export function logValue(text: string, value: i32): void {
  host.log(text, value, true);
}
