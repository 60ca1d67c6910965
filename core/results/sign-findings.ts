/** What the signs of a pass over a partition mean. */
import { finding, type Finding } from '../findings';
import type { Layout } from '../layout/model';
import type { PartitionScan } from './scan';
import type { PageSet, Signs } from './signs';

/** Wear does not fail one codeword of this many pages, and spare the others. */
const FEWEST_FAILURES_AT_ONE_PLACE = 8;
/** With fewer wrong corrections to be expected, naming suspects would only mislead. */
const FEWEST_EXPECTED = 0.05;

/** The codewords of a page that fail in nearly every page, though others decode. */
function deadCodewords({ failedAt, passedAt }: Signs, odds: number): number[] {
  const dead = [...failedAt.keys()].filter(
    (index) =>
      failedAt[index] >= FEWEST_FAILURES_AT_ONE_PLACE &&
      passedAt[index] <= (0.05 + (1.5 * odds) / (1 - odds)) * failedAt[index],
  );
  return failedAt.some((failed, index) => passedAt[index] > 4 * failed) ? dead : [];
}

/**
 * How many corrections are wrong, going by the failures. A code accepts a known share of the codewords that are beyond
 * it. Hamming detects two flips and is fooled by three, and in a Poisson law n3 = 2 n2² / (3 n1).
 */
function expectedMiscorrections(
  { strength, falseAcceptOdds, correctedAtLimit }: PartitionScan,
  failed: number,
) {
  const odds = Math.min(falseAcceptOdds ?? 0, 0.5);
  const asNoise = (failed * odds) / (1 - odds);
  const expected =
    strength === 1 ? Math.min(asNoise, (2 * failed ** 2) / (3 * (correctedAtLimit || 1))) : asNoise;
  return Math.min(expected, correctedAtLimit);
}

function markerFindings({ doubtedBlocks }: Signs, place: Finding['place']): Finding[] {
  return (['flips', 'data'] as const).flatMap((cause) => {
    const blocks = doubtedBlocks.filter(({ doubt }) => doubt === cause).map(({ block }) => block);
    const name = cause === 'data' ? 'data-on-marker' : 'flipped-marker';
    return blocks.length > 0 ? finding(name, { count: blocks.length }, { ...place, block: blocks[0] }) : [];
  });
}

export function signFindings(scan: PartitionScan, signs: Signs, layout: Layout): Finding[] {
  const place = { partition: scan.name, layout: layout.name };
  const onPages = (
    name: 'zero-pages' | 'zero-blocks' | 'repeated-pages' | 'pages-without-parity' | 'worn-erased',
    set: PageSet,
  ) => (set.count > 0 ? [finding(name, set, { ...place, page: set.runs[0].firstPage })] : []);
  const dead = deadCodewords(signs, Math.min(scan.falseAcceptOdds ?? 0, 0.5));
  const failed = signs.failedAt.reduce((sum, count) => sum + count, 0);
  const isWear = dead.length === 0 && signs.withoutParity.count === 0 && failed < scan.codewords.clean;
  const expected = isWear ? expectedMiscorrections(scan, failed) : 0;
  const suspects = signs.suspects.map(({ page, codeword }) => ({ page, codeword }));
  return [
    ...onPages('zero-pages', signs.dropouts),
    ...onPages('zero-blocks', signs.zeroMarks),
    ...onPages('repeated-pages', signs.repeats),
    ...onPages('pages-without-parity', signs.withoutParity),
    ...onPages('worn-erased', signs.wornErased),
    ...markerFindings(signs, place),
    ...(dead.length > 0 ? [finding('dead-codewords', { codewords: dead }, place)] : []),
    ...(expected >= FEWEST_EXPECTED ? [finding('likely-miscorrections', { expected, suspects }, place)] : []),
  ];
}
