import { createHash } from 'node:crypto';
import { contentOf, type Judgement, readEntry } from '../../../../core/files';
import type { Reading } from '../../../../core/results/files';
import { readBytes } from '../../../../core/source';
import { type Extent, traceToDump, type Volume } from '../../../../core/volume';
import { TreeFile, type TreeTarget } from '../../output/tree-file';
import type { TaskContext } from '../context';
import { unpack } from '../parcel';
import { contentIn, openStored } from './stored';
import type { Batch, Content, FileInBatch, Stored } from './types';

const ZEROS = new Uint8Array(1024 * 1024);

export interface BatchInput {
  readonly stored: Stored;
  readonly batch: Batch;
  readonly hash?: boolean;
  readonly hashesDamaged?: boolean;
  /** Which of the batch's entries to read. All if absent. */
  readonly wanted?: readonly boolean[];
  /** With a name for each entry that is to be written. */
  readonly output?: TreeTarget & { readonly files: readonly (string | null)[]; readonly keepGoing?: boolean };
}

function readingOf(
  { verdict, reason, codewords, damaged }: Judgement,
  sha256: string | null,
  file: string | null,
) {
  return {
    verdict,
    reason,
    codewords,
    sha256,
    damaged: damaged.map(({ start, end }) => [start, end] as const),
    damagedCodewords: damaged.length > 0 ? damaged.map((range) => range.codewords) : undefined,
    file,
  };
}

function readOne(
  stored: Volume,
  content: Content,
  index: number,
  input: BatchInput,
  context: TaskContext,
): Reading {
  const { output } = input;
  // Such a file is not empty: its bytes cannot be given at all.
  const isUnreadable = content.runs?.length === 0 && content.basis.verdict === 'damaged';
  if (!content.runs || isUnreadable) return readingOf(readEntry(stored, content), null, null);

  const name = output?.files[index] ?? null;
  const hash = input.hash ? createHash('sha256') : undefined;
  const file = output && name !== null ? new TreeFile(output, name, content) : undefined;
  let isKept = false;
  try {
    const judgement = readEntry(stored, content, (piece) => {
      file?.add(piece);
      if (typeof piece !== 'number') return void hash?.update(piece);
      for (let left = piece; hash && left > 0; left -= ZEROS.length) {
        context.throwIfStopped();
        hash.update(ZEROS.subarray(0, left));
      }
    });
    const isSound = judgement.verdict !== 'damaged';
    isKept = file !== undefined && (isSound || output?.keepGoing === true);
    return readingOf(
      judgement,
      ((isSound || isKept || input.hashesDamaged) && hash?.digest('hex')) || null,
      isKept ? name : null,
    );
  } finally {
    file?.close(isKept);
  }
}

/** Judges each entry, and hashes and writes it on the way. Null for those that it leaves out. */
export function readBatch(input: BatchInput, context: TaskContext): (Reading | null)[] {
  const stored = openStored(input.stored, context);
  return unpack(input.batch.contents).map((content, index) => {
    context.throwIfStopped();
    const isWanted = input.wanted?.[index] ?? content.sameAs === undefined;
    return isWanted ? readOne(stored, content, index, input, context) : null;
  });
}

/** From `offset` on: `length` bytes, and with `toUnitEnd` the rest of a unit that had to be unpacked for them. */
export function readFilePart(
  input: FileInBatch & Extent & { toUnitEnd?: boolean },
  context: TaskContext,
): Uint8Array {
  const file = contentOf(openStored(input.stored, context), contentIn(input));
  const offset = Math.min(input.offset, file.size);
  let end = Math.min(file.size, offset + input.length);
  const last = input.toUnitEnd ? file.origin(offset, end - offset).at(-1) : undefined;
  if (last?.kind === 'decoded') end = Math.min(file.size, end + last.unitLength - last.skip - last.length);
  return readBytes(file, offset, end - offset);
}

/** Where a file's byte lies in the dump. For a lost one, that is where it should have been. Null for a hole. */
export function traceFileByte(input: FileInBatch & { offset: number }, context: TaskContext): number | null {
  const stored = openStored(input.stored, context);
  const file = contentOf(stored, contentIn(input));
  if (input.offset >= file.size) return null;
  const [run] = file.origin(input.offset, 1);
  const at = run.kind === 'lost' ? run.cause?.offset : run.kind === 'hole' ? undefined : run.offset;
  return at === undefined || at >= stored.size ? null : (traceToDump(stored, at, 1)[0]?.offset ?? null);
}
