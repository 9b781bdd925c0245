import { printable, warn } from '../../common/terminal.ts';
import { decodeText, utf16Order } from '../../common/text.ts';

const HEAD_BYTES = 200;
const DECLARATION = /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)["'][^>]*>/;
const LINK = /<(?:\w+:)?(?:image|use|feImage|include)\b[^<>]*?href\s*=\s*["'](?!#|data:)([^"']{1,200})/;

/** A drawing in UTF-16 or in a code page that it declares, as UTF-8. Other files pass as they are. */
export function markupAsUtf8(bytes: Buffer): Buffer {
  const head = bytes.subarray(0, HEAD_BYTES);
  const declared = DECLARATION.exec(head.toString('latin1'))?.[1];
  const needsDecoding = declared ? !/^utf-?8$/i.test(declared) : utf16Order(head) && /^\s*</.test(decodeText(head));
  return needsDecoding ? Buffer.from(decodeText(bytes, declared).replace(DECLARATION, '')) : bytes;
}

/** Given bytes and no path, the image library has nowhere to look for linked files, and it never uses the network. */
export function warnOfLinks(path: string, bytes: Buffer): void {
  const link = LINK.exec(bytes.toString())?.[1];
  if (link) warn(`${path} links to ${printable(link)}, which was left out; embed it in the drawing`);
}
