/**
 * The command line that is built into a packed kernel: in a uImage, a FIT or a zImage that starts a block.
 *
 * Reference: Linux, CONFIG_CMDLINE in arch/arm/Kconfig.
 * Limits: gzip, LZMA and xz, up to 48 MiB unpacked. A kernel in a UBI volume is not looked into.
 */
import { indexOf } from 'uint8array-extras';
import { hasSignature } from '../../binary/bytes';
import { unlessMalformed } from '../../binary/malformed';
import { utf8Bytes } from '../../binary/text';
import { bareVolume, memoryVolume } from '../../volume';
import { decompress } from '../compression';
import type { Format } from '../model/format';
import type { Cursor, Sighting } from '../model/table';
import { fit } from './fit';
import { lineAround, MTDPARTS, parseMtdparts } from './mtdparts';
import { gzip, lzma, xz } from './streams';
import { uimage } from './uimage';
import { zimage } from './zimage';

/** A zImage's own code comes before its stream, and has the stream's magic as a constant. */
const STREAM_WITHIN = 64 * 1024;
const MOST_TRIES = 4;
const MOST_BYTES = 48 * 1024 * 1024;
const MOST_STRINGS = 16;

const opens = ({ magics = [] }: Format, bytes: Uint8Array, at = 0) =>
  magics.some((magic) => hasSignature(bytes, at + magic.offset, magic.bytes));

function unpackKernel(image: Uint8Array): Uint8Array | undefined {
  for (let at = 0, tries = 0; at < Math.min(image.length, STREAM_WITHIN) && tries < MOST_TRIES; at++) {
    const stream = [gzip, xz, lzma].find((format) => opens(format, image, at));
    if (!stream) continue;
    const packed = image.subarray(at);
    if (unlessMalformed(() => stream.confirm?.(packed, memoryVolume(packed))) === false) continue;
    tries++;
    const kernel = unlessMalformed(() => decompress(stream.name.toLowerCase(), packed, MOST_BYTES));
    if (kernel) return kernel;
  }
  return undefined;
}

function findCommandLine(cursor: Cursor): Sighting[] {
  const head = cursor.read(0, 64);
  const format = [uimage, fit, zimage].find((each) => opens(each, head));
  if (!format) return [];
  const source = {
    size: MOST_BYTES,
    read: (offset: number, into: Uint8Array) => into.set(cursor.read(offset, into.length)),
  };
  const length = Math.min(format.statedLength?.(bareVolume(source)) ?? 0, MOST_BYTES);
  const kernel = unpackKernel(cursor.read(0, length)) ?? new Uint8Array();
  cursor.charge(kernel.length);

  const sightings: Sighting[] = [];
  for (
    let from = 0, count = 0, at;
    count < MOST_STRINGS && (at = indexOf(kernel.subarray(from), utf8Bytes(MTDPARTS))) >= 0;
    count++
  ) {
    const { before, text } = lineAround(kernel.subarray(0, from + at), kernel.subarray(from + at));
    from += at + 1;
    if (before.endsWith(MTDPARTS)) continue;
    for (const table of parseMtdparts(text, cursor.chip))
      sightings.push({
        ...table,
        place: cursor.place(`command line in a ${format.name}, device ${table.device}`, length),
      });
  }
  return sightings;
}

export const packedKernel: Format = {
  name: 'packed kernel',
  table: {
    kind: 'kernel',
    title: "Kernel's built-in command line",
    trust: 86,
    finders: [{ at: 'block', find: findCommandLine }],
  },
};
