/** What the content says of one way to put blocks in order. */
import { isFilledWith } from '../../binary/bytes';
import { unlessMalformed } from '../../binary/malformed';
import { contentOf, type Entry, readEntry } from '../../files';
import { entriesOf } from '../../files/tree';
import { checksumsOfImage, IMAGE_HEAD_BYTES, mayStartImage } from '../../formats/checksums';
import { identify } from '../../formats/identify';
import { FORMATS } from '../../formats/known';
import { readerOf } from '../../formats/reader';
import { bareVolume, type Placement, sliceVolume, type Volume } from '../../volume';

/** A flash file system finds its own blocks, so it reads alike in any order. */
export const ORDERED_FORMATS = FORMATS.filter(
  ({ files, contentStarts, marks }) => (files ?? contentStarts) && !marks,
);

const SECTOR_BYTES = 512;
const TAIL_BYTES = 16;
const MOST_FILES = 2000;
const MOST_CHECKED_BYTES = 16 * 1024 * 1024;

/** The blocks of `chip` as `blocks` lists them at the time of each read. `seen` gains the logical ones that are read. */
export function assembled(chip: Volume, blocks: readonly Placement[], seen?: Set<number>): Volume {
  const { blockSize, pageSize } = chip;
  function read(offset: number, into: Uint8Array): void {
    into.fill(0xff);
    for (let done = 0, length; done < into.length; done += length) {
      const [logical, within] = [Math.floor((offset + done) / blockSize), (offset + done) % blockSize];
      length = Math.min(into.length - done, blockSize - within);
      const block = blocks[logical];
      seen?.add(logical);
      if (typeof block === 'number') into.set(readerOf(chip)(block * blockSize + within, length), done);
    }
  }
  return bareVolume({ size: blocks.length * blockSize, read }, { blockSize, pageSize });
}

export interface Listing {
  /** Of `stored` in the volume. */
  readonly offset: number;
  readonly stored: Volume;
  readonly files: readonly Entry[];
  /** Folders and files whose structure is broken. */
  readonly faults: number;
}

const isBroken = ({ basis, runs = [] }: Entry) =>
  basis.verdict === 'damaged' ||
  runs.some((run) => run.kind === 'lost' || ('checksum' in run && run.checksum === 'fails'));

/** What starts at `offset`: one file system or image, or those of a disk. */
export function listingsAt(volume: Volume, offset: number, isInDisk = false): Listing[] {
  if (offset >= volume.size) return [];
  const part = sliceVolume(volume, offset);
  const format = identify(sliceVolume(part, 0, Math.min(part.size, part.pageSize)), ORDERED_FORMATS);
  const starts = isInDisk ? undefined : unlessMalformed(() => format?.contentStarts?.(part));
  if (starts) return starts.flatMap((start) => listingsAt(volume, offset + start, true));
  const system = unlessMalformed(() => format?.files?.(part, {}));
  if (!system) return [];
  const entries = entriesOf(system);
  const files = entries.filter((entry) => entry.runs?.length && !isBroken(entry));
  const faults = entries.filter(isBroken).length + (system.findings?.length ?? 0);
  return [{ offset, stored: system.stored, files, faults }];
}

/** Whether a file's own checksums hold, or those of the units that it is packed in. Undefined if it has none. */
export function checksumsHold(stored: Volume, file: Entry): boolean | undefined {
  if (file.runs?.some((run) => run.kind === 'decoded' || ('checksum' in run && run.checksum)))
    return readEntry(stored, file).verdict !== 'damaged';
  const content = contentOf(stored, file);
  if (!mayStartImage(readerOf(content)(0, IMAGE_HEAD_BYTES))) return undefined;
  const checksums = checksumsOfImage(content);
  return checksums.length > 0 ? checksums.every(({ state }) => state === 'holds') : undefined;
}

/** Without a checksum, a file shows its place by being written, and by padding that starts just where it ends. */
function fitOfEnds(stored: Volume, { runs = [] }: Entry): number {
  const last = runs[runs.length - 1];
  if (last.kind !== 'copied') return 0;
  const end = last.offset + last.length;
  const tail = readerOf(stored)(end - Math.min(TAIL_BYTES, last.length), Math.min(TAIL_BYTES, last.length));
  const padding = readerOf(stored)(end, (SECTOR_BYTES - (end % SECTOR_BYTES)) % SECTOR_BYTES);
  if (isFilledWith(tail, 0xff) || isFilledWith(tail, 0)) return 0;
  return padding.length > 1 && isFilledWith(padding, padding[0]) ? 3 : 1;
}

/** Higher for the order in which more files are found where their file system says. */
export function scoreOf(listings: readonly Listing[]): number {
  let [score, checkedBytes] = [0, 0];
  for (const { stored, files } of listings) {
    const step = Math.ceil(files.length / MOST_FILES);
    for (const file of files.filter((_, i) => i % step === 0)) {
      const holds = checkedBytes < MOST_CHECKED_BYTES ? checksumsHold(stored, file) : undefined;
      if (holds !== undefined) checkedBytes += file.size;
      score += step * (holds === undefined ? fitOfEnds(stored, file) : holds ? 8 : 0);
    }
  }
  return score;
}
