import { utf8Text } from '../../../../core/binary/text';
import { checkedContentOf, contentOf } from '../../../../core/files/content';
import type { Hit } from '../../../../core/results/files';
import { readBytes } from '../../../../core/source';
import { type Extent, health, traceToDump, type Volume } from '../../../../core/volume';
import { SLICE_BYTES } from '../../slices';
import type { TaskContext } from '../context';
import { unpack } from '../parcel';
import { openStored } from './stored';
import type { Batch, Stored } from './types';

/** A match may run this far past the piece that it starts in. */
const LONGEST_MATCH = 4096;
const CONTEXT_BYTES = 40;

interface Search {
  readonly stored: Stored;
  /** Global, over text with one character for each byte. */
  readonly pattern: RegExp;
  readonly most: number;
}

export type Match = Pick<Hit, 'offset' | 'length' | 'dumpOffset' | 'text' | 'damaged'>;

const endsText = (byte: number) => (byte < 0x20 && byte !== 0x09) || byte === 0xff;

function lineAround(bytes: Uint8Array, start: number, end: number): string {
  let [from, to] = [start, Math.min(end, start + 4 * CONTEXT_BYTES)];
  while (from > Math.max(0, start - CONTEXT_BYTES) && !endsText(bytes[from - 1])) from--;
  const limit = Math.min(bytes.length, to + CONTEXT_BYTES);
  while (to < limit && !endsText(bytes[to])) to++;
  return utf8Text(bytes.subarray(from, to));
}

function* matchesIn(volume: Volume, range: Extent, pattern: RegExp, context: TaskContext) {
  const end = range.offset + range.length;
  for (let start = range.offset, next = start; start < end; start += SLICE_BYTES) {
    context.throwIfStopped();
    const from = Math.max(0, start - CONTEXT_BYTES);
    const pieceEnd = Math.min(end, start + SLICE_BYTES);
    const bytes = readBytes(volume, from, Math.min(volume.size, pieceEnd + LONGEST_MATCH) - from);
    pattern.lastIndex = Math.max(start, next) - from;
    for (const { index, 0: match } of Buffer.from(bytes.buffer).toString('latin1').matchAll(pattern)) {
      if (from + index >= pieceEnd) break;
      if (match.length === 0) continue;
      next = from + index + match.length;
      yield {
        offset: from + index,
        length: match.length,
        text: lineAround(bytes, index, index + match.length),
      };
    }
  }
}

function located(volume: Volume, match: Pick<Match, 'offset' | 'length' | 'text'>): Match {
  const { state } = health(volume, match.offset, match.length);
  const dumpOffset = traceToDump(volume, match.offset, 1)[0]?.offset ?? null;
  return { ...match, dumpOffset, damaged: state === 'failed' || state === 'lost' };
}

export function grepBatch(
  input: Search & { batch: Batch },
  context: TaskContext,
): (Match & { entry: number })[] {
  const stored = openStored(input.stored, context);
  const found: (Match & { entry: number })[] = [];
  for (const [index, content] of unpack(input.batch.contents).entries()) {
    const file = contentOf(stored, content);
    let checked: Volume | undefined;
    for (const match of matchesIn(file, { offset: 0, length: file.size }, input.pattern, context)) {
      checked ??= checkedContentOf(stored, content);
      if (found.push({ ...located(checked, match), entry: input.batch.first + index }) >= input.most)
        return found;
    }
  }
  return found;
}

/** Searches the bytes as they are stored. */
export function grepVolume(input: Search & { range: Extent }, context: TaskContext): Match[] {
  const volume = openStored(input.stored, context);
  const found: Match[] = [];
  for (const match of matchesIn(volume, input.range, input.pattern, context)) {
    if (found.push(located(volume, match)) >= input.most) break;
  }
  return found;
}
