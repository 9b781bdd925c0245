import { type Packed, PREDICTOR_WORDS } from '../model.ts';

export function unpackBytes(packed: Packed): Promise<ArrayBuffer> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate-raw'))).arrayBuffer();
}

export async function unpackLines(packed: Packed, lineWords: number): Promise<Uint16Array[]> {
  const planes = new Uint8Array(await unpackBytes(packed));
  const total = planes.length / 2;
  return Array.from({ length: total / lineWords }, (_, index) => {
    const words = new Uint16Array(lineWords);
    for (let word = 0, at = index * lineWords; word < lineWords; word++, at++) {
      const difference = (planes[at] | (planes[total + at] << 8)) - 128;
      words[word] = difference + (word < PREDICTOR_WORDS ? 0 : words[word - PREDICTOR_WORDS]);
    }
    return words;
  });
}
