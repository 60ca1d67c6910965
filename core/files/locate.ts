/** Where in a volume something starts that has files or volumes: at its start, after other content, or anywhere. */
import { alignUp, isFilledWith } from '../binary/bytes';
import { identify, mayOpenContent, signatureAt } from '../formats/identify';
import { FORMATS } from '../formats/known';
import type { Format } from '../formats/model/format';
import { readerOf } from '../formats/reader';
import { sliceVolume, type Volume } from '../volume';

/** Stands in for the erase block of a bare image. Images are padded to multiples of it. */
const USUAL_BLOCK_BYTES = 64 * 1024;
/** Images that follow each other without padding still keep to whole words. */
const WORD_BYTES = 4;
const SIGNATURE_ROOM = 64;
/** A block that is full of signatures is part of something that could not be read. */
const SIGNATURES_PER_BLOCK = 4;

/** Those of flash come first, since a block of theirs may start with a stored file's header. */
const READABLE = FORMATS.filter(
  ({ files, volumes, contentStarts }) => files ?? volumes ?? contentStarts,
).sort(
  (a, b) =>
    Number(b.storesPlainFiles === true && !!b.marks) - Number(a.storesPlainFiles === true && !!a.marks),
);

export interface Sighting {
  readonly format: Format;
  readonly offset: number;
  /** It lies where content is due, so a failure to read it is a loss and not a chance match. */
  readonly isDue: boolean;
}

function* placesFrom(
  volume: Volume,
  from: number,
  due: readonly number[],
): Generator<Omit<Sighting, 'format'>> {
  const blockSize = volume.blockSize || USUAL_BLOCK_BYTES;
  const read = readerOf(volume);
  if (from % WORD_BYTES !== 0) yield { offset: from, isDue: true };
  for (let start = alignUp(from, WORD_BYTES), end; start < volume.size; start = end) {
    end = alignUp(start + 1, blockSize);
    if (
      volume
        .origin(start, Math.min(end, volume.size) - start)
        .every(({ kind }) => kind === 'hole' || kind === 'lost')
    )
      continue;
    const bytes = read(start, end - start + SIGNATURE_ROOM);
    if (isFilledWith(bytes.subarray(0, end - start), 0xff)) continue;
    yield { offset: start, isDue: start < from + WORD_BYTES || volume.blockSize > 0 };
    for (const offset of due.filter((each) => each > start && each < end).sort((a, b) => a - b))
      yield { offset, isDue: true };
    for (let i = WORD_BYTES, left = SIGNATURES_PER_BLOCK; i < end - start && left > 0; i += WORD_BYTES) {
      if (!mayOpenContent(bytes, i) || !signatureAt(bytes, i)) continue;
      left--;
      yield { offset: start + i, isDue: false };
    }
  }
}

/** `due` has more places at which content should start. It may grow meanwhile. */
export function* sightingsFrom(volume: Volume, from: number, due: readonly number[]): Generator<Sighting> {
  for (const place of placesFrom(volume, from, due)) {
    const format = place.offset < volume.size && identify(sliceVolume(volume, place.offset), READABLE);
    if (format) yield { ...place, format };
  }
}

export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly reachesBack?: true;
}

/**
 * The part of the volume to read a sighting from. A flash format has no first block, and its lowest ones may be
 * ruined or free, so it reaches back to `from`. It ends at the first block that starts with something else.
 */
export function extentOf(volume: Volume, { format, offset }: Sighting, from: number): Stretch {
  const { blockSize, size } = volume;
  if (!format.marks || blockSize === 0 || offset % blockSize !== 0) return { start: offset, end: size };
  const start = alignUp(from, blockSize);
  const rivals = READABLE.filter(
    (other) => other !== format && (other.magics ?? other.marks === 'every block'),
  );
  // A format that stores files as they are may hold an image of a rival, and knows its own blocks by their spare.
  for (let end = offset + blockSize; end < size && !format.storesPlainFiles; end += blockSize) {
    const firstPage = sliceVolume(volume, end, Math.min(volume.pageSize || blockSize, size - end));
    if (identify(firstPage, rivals)) return { start, end, reachesBack: true };
  }
  return { start, end: size, reachesBack: true };
}
