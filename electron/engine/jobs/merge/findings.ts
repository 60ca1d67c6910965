import { finding, type Finding } from '../../../../core/findings';
import { flakyLines, foreignReads, type MergeTally } from '../../../../core/merge/tally';
import type { MergeResult } from '../../../../core/results/merge';

const NOTEWORTHY_ODDS = 1e-3;

type Merged = Pick<MergeResult, 'reads' | 'codewords' | 'strictFailures'>;

export function mergeFindings(merged: Merged, tally: MergeTally): Finding[] {
  const paths = merged.reads.map(({ path }) => path);
  const repeated = new Set(paths.filter((path, i) => paths.indexOf(path) < i));
  const reads = merged.reads.map(({ path, size }) => ({ path, size }));
  return [
    ...[...repeated].map((file) => finding('repeated-read', {}, { file })),
    ...(reads.some(({ size }) => size !== reads[0].size) ? [finding('different-sizes', { reads })] : []),
    ...otherChips(paths, tally),
    ...flakyLines(tally).map(({ read, ...facts }) => finding('flaky-line', facts, { file: paths[read] })),
    ...doubts(tally, merged.codewords.fromReads > 0),
    ...losses(merged),
  ];
}

function otherChips(paths: readonly string[], tally: MergeTally): Finding[] {
  const { reads, writtenPages } = tally;
  const foreign = foreignReads(tally).map((read) => {
    const facts = { firstRead: paths[0], foreignPages: reads[read].foreignPages, writtenPages };
    return finding('foreign-read', facts, { file: paths[read] });
  });
  if (foreign.length > 0) return foreign;
  return reads.flatMap(({ contradictions: codewords }, read) =>
    codewords > 0 ? finding('contradicting-read', { codewords }, { file: paths[read] }) : [],
  );
}

/** The image has its flips undone, so a later scan can no longer show these. */
function doubts(
  { unconfirmed: count, unconfirmedOdds: odds, tiedBits: bits }: MergeTally,
  hasCode: boolean,
): Finding[] {
  return [
    ...(count * odds >= NOTEWORTHY_ODDS ? [finding('unconfirmed-corrections', { count, odds })] : []),
    ...(bits > 0 ? [finding(hasCode ? 'tied-bits' : 'tied-data', { bits })] : []),
  ];
}

function losses({ codewords: { lost, conflicts }, strictFailures }: Merged): Finding[] {
  const tolerated = lost + conflicts - strictFailures;
  return [
    ...(tolerated > 0 ? [finding('tolerated-unrecovered', { count: tolerated })] : []),
    ...(strictFailures > 0 ? [finding('unrecovered', { count: strictFailures })] : []),
  ];
}
