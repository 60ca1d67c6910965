/**
 * Compressed streams, each a container of one file.
 *
 * References: RFC 1952 (gzip); XZ Utils, doc/xz-file-format.txt and doc/lzma-file-format.txt; RFC 8878 (zstd).
 * Limits: a stream is unpacked in one piece, up to `LIMITS.unpackedUnitBytes`. Only gzip's and xz's checksums count.
 */
import { looksErased, uint32At } from '../../binary/bytes';
import { Malformed } from '../../binary/malformed';
import { LIMITS } from '../../limits';
import type { Volume } from '../../volume';
import { unpack } from '../compression';
import { EndsEarly, TooLong } from '../compression/block';
import { GZIP_MAGIC } from '../compression/deflate';
import { LZMA_HEADER, UNKNOWN_SIZE } from '../compression/lzma';
import { XZ_MAGIC, xzHasCheck } from '../compression/xz';
import { ZSTD_MAGIC } from '../compression/zstd';
import type { Checksum } from '../model/checksum';
import { container, plainFile } from '../model/container';
import { type Format, magicsAt } from '../model/format';
import { readerOf } from '../reader';

const FIRST_WINDOW = 4 * 1024 * 1024;
const PAGE_BYTES = 512;
const HEAD_BYTES = 16;
const GZIP = { reservedFlags: 0xe0, flags: 3, mtime: 4, extraFlags: 8 };

/** A stream does not state its length, so more is read only while it asks for more. */
function unpackFrom(volume: Volume, method: string): { storedLength: number; result: number | Malformed } {
  for (let window = FIRST_WINDOW; ; window *= 4) {
    const input = readerOf(volume)(0, window);
    try {
      const { output, consumed } = unpack(method, input, LIMITS.unpackedUnitBytes);
      return { storedLength: consumed, result: output.length };
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      if (error instanceof EndsEarly && window < Math.min(volume.size, LIMITS.unpackedUnitBytes)) continue;
      let end = PAGE_BYTES;
      while (end < input.length && !looksErased(input.subarray(end, end + PAGE_BYTES))) end += PAGE_BYTES;
      return { storedLength: Math.min(end, input.length), result: error };
    }
  }
}

interface Stream extends Pick<Format, 'magics' | 'confirm'> {
  isChecked?(head: Uint8Array): boolean;
  mtime?(head: Uint8Array): number;
}

function stream(name: string, { isChecked, mtime, ...recognition }: Stream): Format {
  const method = name.toLowerCase();
  const headOf = (volume: Volume) => readerOf(volume)(0, HEAD_BYTES);
  return {
    name,
    ...recognition,
    files(volume) {
      const { storedLength, result: length } = unpackFrom(volume, method);
      if (length instanceof Malformed) throw length;
      const checksum = isChecked?.(headOf(volume)) ? 'holds' : undefined;
      const run = {
        kind: 'decoded',
        codec: method,
        offset: 0,
        length,
        storedLength,
        unitLength: length,
        skip: 0,
        checksum,
      } as const;
      return container(method, volume, storedLength, [
        { path: 'data', inode: plainFile([run], { mtime: mtime?.(headOf(volume)) ?? 0 }) },
      ]);
    },
    checksums: isChecked && {
      ofImage(volume): Checksum[] {
        if (recognition.confirm?.(headOf(volume), volume) === false || !isChecked(headOf(volume))) return [];
        const { storedLength: length, result } = unpackFrom(volume, method);
        const isCut = result instanceof TooLong || result instanceof EndsEarly;
        return [
          {
            name: `${name} stream`,
            offset: 0,
            length,
            state: isCut ? 'cut' : result instanceof Malformed ? 'fails' : 'holds',
          },
        ];
      },
    },
  };
}

export const gzip = stream('gzip', {
  magics: magicsAt(0, GZIP_MAGIC),
  confirm: (head) => !(head[GZIP.flags] & GZIP.reservedFlags) && !(head[GZIP.extraFlags] & ~6),
  isChecked: () => true,
  mtime: (head) => uint32At(head, GZIP.mtime, 'little'),
});

export const xz = stream('xz', { magics: magicsAt(0, XZ_MAGIC), isChecked: xzHasCheck });

export const zstd = stream('zstd', { magics: magicsAt(0, ZSTD_MAGIC) });

/** It has no magic, only the properties that kernels are packed with, and a dictionary of whole 64 KiB. */
export const lzma = stream('LZMA', {
  magics: magicsAt(0, '\x5d\0\0', '\x6d\0\0'),
  confirm(head) {
    const { dictionary_size, size } = LZMA_HEADER.read(head);
    const hasSize = size === UNKNOWN_SIZE || (size > 0 && size <= LIMITS.unpackedUnitBytes);
    return hasSize && Number.isInteger(Math.log2(dictionary_size)) && head[LZMA_HEADER.size] === 0;
  },
});
