/**
 * What lies where on a chip, by its content alone. That checks the tables, and stands in where there is none.
 * In doubt two things stay together, since readers find what follows other content but cannot mend a cut.
 */
import { unlessMalformed } from '../../binary/malformed';
import { isRuined, memoryVolume } from '../../volume';
import { IMAGE_HEAD_BYTES, mayStartImage } from '../checksums';
import { identify } from '../identify';
import { FORMATS } from '../known';
import { ubiMarks } from '../known/ubi/areas';
import type { Format } from '../model/format';
import type { Span, WrittenRun } from '../model/table';
import type { Chip } from './chip';
import { RECOGNISED_WITHIN } from './labels';

/** One image, file system or stretch of unknown data, up to its last written block. */
export interface Content extends Span {
  readonly format?: Format;
  /** It states its length, and all those blocks are written. What is left of an overwritten image is not whole. */
  readonly isWhole: boolean;
  readonly runs: readonly WrittenRun[];
}

function describeBlock(chip: Chip, block: number): Omit<WrittenRun, keyof Span> {
  const data = chip.data(block);
  const stored = chip.blockVolume(block);
  const onwards = () => chip.volumeFrom(block, RECOGNISED_WITHIN);
  const format =
    identify(memoryVolume(data, { blockSize: stored.blockSize, pageSize: stored.pageSize })) ??
    (mayStartImage(data.subarray(0, IMAGE_HEAD_BYTES)) ? identify(onwards()) : undefined);
  if (!format) return { isRuined: isRuined(stored, 0, Math.min(stored.size, IMAGE_HEAD_BYTES)) };
  const length = format.statedLength && unlessMalformed(() => format.statedLength?.(onwards()));
  return { format: format.name, length, ...ubiMarks(data) };
}

const formatOf = ({ format }: WrittenRun) => FORMATS.find(({ name }) => name === format);

/** Adds a good, written block to `runs`. Blocks come in ascending order. */
export function addWritten(runs: WrittenRun[], chip: Chip, block: number): void {
  const run = { startBlock: block, endBlock: block, ...describeBlock(chip, block) };
  const last = runs.at(-1);
  const isAlike = (['format', 'ubiImage', 'volumeTable', 'isRuined'] as const).every(
    (key) => last?.[key] === run[key],
  );
  const startsNothing = !run.format || formatOf(run)?.marks;
  if (last?.endBlock === block - 1 && isAlike && startsNothing)
    runs[runs.length - 1] = { ...last, endBlock: block };
  else runs.push(run);
}

/** The block in which `bytes` from the start of `first` end, if bad blocks are stepped over. */
function lastBlockOf(chip: Chip, first: number, bytes: number): number {
  let block = first;
  for (let left = bytes - chip.sizeOf(first); left > 0 && block < chip.blockCount;) {
    if (++block < chip.blockCount && chip.isGood(block)) left -= chip.sizeOf(block);
  }
  return block;
}

interface Growing {
  readonly format?: Format;
  readonly runs: WrittenRun[];
  readonly statedEnd?: number;
}

const endOf = ({ runs }: Growing) => runs[runs.length - 1].endBlock;
const blocksIn = ({ runs }: Growing) => runs.reduce((sum, run) => sum + run.endBlock - run.startBlock + 1, 0);

/** Whether `run` goes on with a flash file system. Two copies of one UBI image differ only in each having a start. */
function continues({ format, runs }: Growing, run: WrittenRun): boolean {
  if (!format?.marks || format.name !== run.format) return false;
  const image = runs.find(({ ubiImage }) => ubiImage !== undefined)?.ubiImage;
  if (image !== undefined && run.ubiImage !== undefined && image !== run.ubiImage) return false;
  return !(run.volumeTable === 'as built' && runs.some(({ volumeTable }) => volumeTable));
}

function belongsTo(last: Growing, run: WrittenRun, followsGap: boolean): boolean {
  const format = formatOf(run);
  if (continues(last, run)) return true;
  if (last.statedEnd !== undefined)
    return run.startBlock <= last.statedEnd && format?.marks !== 'every block';
  // What looks like an image may be one of its files.
  if (last.format?.storesPlainFiles) return !(format?.marks && followsGap);
  if (last.format?.marks) return run.isRuined === true;
  // Short magics turn up inside other data.
  return !format || (!format.marks && run.length === undefined && !followsGap);
}

function grow(chip: Chip, written: readonly WrittenRun[]): Growing[] {
  const all: Growing[] = [];
  for (const run of written) {
    const [last, before] = [all.at(-1), all.at(-2)];
    let gap = last ? endOf(last) + 1 : run.startBlock;
    while (gap < run.startBlock && !chip.isGood(gap)) gap++;
    if (last && belongsTo(last, run, gap < run.startBlock)) last.runs.push(run);
    else if (last && before && !last.format && blocksIn(last) === 1 && continues(before, run)) {
      // One block that is torn or half erased does not end a file system.
      before.runs.push(...last.runs, run);
      all.pop();
    } else {
      const format = formatOf(run);
      const statedEnd = run.length === undefined ? undefined : lastBlockOf(chip, run.startBlock, run.length);
      all.push({ format, runs: [...takeUnmarked(last, format), run], statedEnd });
      if (last?.runs.length === 0) all.splice(-2, 1);
    }
  }
  return all;
}

/** The last runs of `last`, as far as they may be the first blocks of a flash file system that show no marks. */
function takeUnmarked(last: Growing | undefined, format?: Format): WrittenRun[] {
  if (!last || !format?.marks || last.format?.marks || last.statedEnd !== undefined) return [];
  const mayBeIts = (run: WrittenRun) => run.isRuined || (format.marks === 'some blocks' && !run.format);
  return last.runs.splice(last.runs.findLastIndex((run) => !mayBeIts(run)) + 1);
}

/** `written` is in ascending order, and so is the result. */
export function contentsOf(chip: Chip, written: readonly WrittenRun[]): Content[] {
  return grow(chip, written).map((content) => {
    const { format, runs, statedEnd } = content;
    const [{ startBlock }, endBlock] = [runs[0], endOf(content)];
    let good = 0;
    for (let block = startBlock; block <= (statedEnd ?? -1) && block <= endBlock; block++)
      good += Number(chip.isGood(block));
    const isWhole = statedEnd !== undefined && endBlock >= statedEnd && blocksIn(content) >= good;
    return { format, runs, startBlock, endBlock: Math.min(endBlock, statedEnd ?? endBlock), isWhole };
  });
}
