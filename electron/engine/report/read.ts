/** Reads a report.json of this release or an earlier one. Anyone may have edited it, so what is used is checked. */
import * as z from 'zod';
import { geometry } from '../../../core/config/message-schema';
import { InputError } from '../../../core/errors';
import type { RecordedOrder } from '../../../core/results/block-map';
import { BAD_BLOCK_POLICIES, blocksOf, keepBlocks, skipBlocks, type UnusedBlock } from '../../../core/volume';
import { systemReason } from '../source/file';
import { readHead } from './files';
import { type Report, REPORT_FORMAT_VERSION, type ReportedPartition } from './model';

const [text, count] = [z.string(), z.int().min(0)];
const digest = text.nullable();
const file = z.object({ file: text, size: count.optional(), sha256: digest });
const blocks = z.object({ firstBlock: count, blockCount: count });
const absent = z.object({ absent: z.enum(['hole', 'lost']), blockCount: count });

const USED_FIELDS = z.object({
  version: text,
  dump: z.object({
    size: count,
    form: z.object({}),
    files: z.array(z.object({ path: text.min(1), role: text, size: count, sha256: digest })).min(1),
  }),
  config: z.object({ text, files: z.array(file) }),
  options: z.object({
    badBlocks: z.enum(BAD_BLOCK_POLICIES),
    withSpare: z.boolean(),
    partitions: z.array(text).optional(),
  }),
  partitions: z.array(
    z.object({
      name: text,
      firstPage: count,
      pageCount: count,
      geometry,
      codewords: z.record(text, count),
      badBlocks: z.array(count),
      reservedBlocks: z.array(count),
      blockMap: z
        .object({
          scheme: text,
          map: z.array(z.union([blocks, absent])),
          unused: z.array(z.object({ block: count })),
        })
        .optional(),
      output: file.extend({ size: count }).nullable(),
    }),
  ),
  records: z.array(file).optional(),
  files: z.object({ index: file, volumes: z.array(z.object({ file: text.nullable() })) }).optional(),
  uncorrectableList: z.object({ whole: file }).optional(),
});

/** Undefined for a file that another program wrote. */
export async function readReport(path: string): Promise<Report | undefined> {
  const report = await readHead(path).catch((error) => {
    const cause = error instanceof SyntaxError ? 'it is not valid JSON' : systemReason(error);
    throw new InputError(`Cannot read ${path}: ${cause}.`, { cause: error });
  });
  if (report?.tool !== 'nandscope') return undefined;
  if (report.formatVersion !== REPORT_FORMAT_VERSION) {
    throw new InputError(
      `${path} has format ${report.formatVersion}, and this nandscope reads format ${REPORT_FORMAT_VERSION}. Use a later release.`,
    );
  }
  const issue = USED_FIELDS.safeParse(report).error?.issues[0];
  if (issue) throw new InputError(`${path} is damaged at ${issue.path.join('.')}. ${issue.message}.`);
  return report;
}

export function unsoundBlocksOf({ badBlocks, reservedBlocks }: ReportedPartition): UnusedBlock[] {
  return [
    ...badBlocks.map((block) => ({ block, why: 'bad' as const })),
    ...reservedBlocks.map((block) => ({ block, why: 'reserved' as const })),
  ].sort((a, b) => a.block - b.block);
}

/** The order in which a partition's blocks were exported. Release 0.1 recorded only the policy and the bad blocks. */
export function orderOf({ options }: Report, partition: ReportedPartition): RecordedOrder {
  if (partition.blockMap) return partition.blockMap;
  const range = blocksOf(partition, partition.geometry);
  if (options.badBlocks !== 'skip')
    return { scheme: 'keep', reason: 'option', map: keepBlocks(range), unused: [] };
  const unused = unsoundBlocksOf(partition);
  return { scheme: 'skip', reason: 'option', map: skipBlocks(range, unused), unused };
}
