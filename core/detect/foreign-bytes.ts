/** How far the bytes at the ends of messages look foreign to the data beside them. */
import { hasSignature } from '../formats/bytes';
import { commonestValues } from './blind/survey';

/** One codeword's message in each page. Its bytes `[from, to)` are surely data. */
export interface Message {
  readonly contents: readonly Uint8Array[];
  readonly from: number;
  readonly to: number;
}

// UBI's two headers, UBIFS, SquashFS, uImage, device tree, ELF, JFFS2 nodes, CramFS and Android's boot image.
const SIGNATURES = [
  ...['UBI#', 'UBI!', '\x31\x18\x10\x06', 'hsqs', 'sqsh', '\x27\x05\x19\x56', '\xd0\x0d\xfe\xed', '\x7fELF'],
  ...['\x85\x19\x01\xe0', '\x85\x19\x02\xe0', '\x85\x19\x03\x20', '\x45\x3d\xcd\x28', 'ANDROID!'],
];

const CONTEXT = 24;
/** Natural logs of the odds for a spare byte, where the data on one side has a texture, or on both the same. */
const ODDS = {
  oneSide: { foreign: 0.8, native: -0.4 },
  bothSides: { foreign: 2.5, native: -1 },
  repeated: 1.5,
};

/** Text, one repeated byte, or nothing that could be told from noise. */
type Texture = 'text' | number | undefined;

const isText = (byte: number) =>
  (byte >= 0x20 && byte < 0x7f) || byte === 0x0a || byte === 0x0d || byte === 0x09;

export function signatureAt(bytes: Uint8Array, offset: number): boolean {
  return SIGNATURES.some((signature) => hasSignature(bytes, offset, signature));
}

function textureOf(bytes: Uint8Array): Texture {
  if (bytes.length < CONTEXT) return undefined;
  if (bytes.every((byte) => byte === bytes[0])) return bytes[0];
  return bytes.every(isText) ? 'text' : undefined;
}

const opening = ({ contents, from }: Message, page: number) =>
  textureOf(contents[page].subarray(from, from + CONTEXT));
const closing = ({ contents, to }: Message, page: number) =>
  textureOf(contents[page].subarray(Math.max(0, to - CONTEXT), to));

/** For each byte of each message, the natural log of the odds that it is a spare byte. */
export function foreignness(messages: readonly Message[], judgePageStart: boolean): Float64Array[] {
  return messages.map((message, i) => {
    const { contents, from, to } = message;
    const length = contents.at(0)?.length ?? 0;
    const scores = new Float64Array(length);
    const { usual, agreeing } = commonestValues(contents, length);
    const judge = (page: number, start: number, end: number, own: Texture, across: Texture) => {
      const odds = own === across ? ODDS.bothSides : ODDS.oneSide;
      for (let at = start; at < end; at++) {
        const byte = contents[page][at];
        const isRepeated = byte === usual[at] && agreeing[at] >= Math.max(3, 0.6 * contents.length);
        const isNative = own === 'text' ? isText(byte) : byte === own;
        if (isRepeated) scores[at] += isNative ? 0 : ODDS.repeated;
        else if (own !== undefined) scores[at] += isNative ? odds.native : odds.foreign;
      }
    };
    for (const page of contents.keys()) {
      if (i > 0 || judgePageStart)
        judge(page, 0, from, opening(message, page), i > 0 ? closing(messages[i - 1], page) : undefined);
      judge(page, to, length, closing(message, page), messages[i + 1] && opening(messages[i + 1], page));
    }
    return scores;
  });
}
