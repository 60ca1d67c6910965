/** What the counts of a partition mean. The engine asks this of a scan, and the window of an estimate too. */
import { describeCode, falseAcceptOdds } from '../codes/codes';
import type { Counts } from '../ecc/verdict';
import { type Fate, finding, type Finding } from '../findings';
import { codeOf, strengthsOf } from '../layout/layout';
import type { Layout } from '../layout/model';
import { bitLength, storedRanges, subtract } from '../layout/ranges';
import type { PartitionScan } from './scan';
import type { Signs } from './signs';

/** Wear does not fail this share of the written codewords. */
const MOST_WORN_SHARE = 0.05;
/** One wrong range fails a codeword in most pages, which is a small share where a page has many. */
const MOST_WORN_PER_PAGE = 0.4;
/** Blank bytes with blank parity pass every code, so even a wrong layout decodes this many for each failure. */
const PASSES_OF_WRONG_LAYOUT = 0.05;
/** A partition of little but zeros can lose this many to wear, with nothing left to speak for its layout. */
const FEWEST_TELLING_FAILURES = 8;
/** Some controllers leave a few user bytes in the spare unprotected. */
const MOST_UNCHECKED_SHARE = 1 / 16;
/** Fewer corrections at the limit than this are no pattern. */
const FEWEST_AT_LIMIT = 4;

export function protectionOf(layout: Layout): Pick<PartitionScan, 'code' | 'strength' | 'falseAcceptOdds'> {
  const coded = layout.codewords.flatMap((codeword) => {
    const code = codeOf(layout, codeword);
    return code ? [{ code, odds: falseAcceptOdds(code, bitLength(codeword.message)) }] : [];
  });
  if (coded.length === 0) return { code: null, strength: null, falseAcceptOdds: null };
  return {
    code: [...new Set(coded.map(({ code }) => describeCode(code)))].join(' + '),
    strength: Math.max(...strengthsOf(layout)),
    falseAcceptOdds: Math.max(...coded.map(({ odds }) => odds)),
  };
}

/** The one rule on whether failed codewords mean lost data, a layout in doubt, or a wrong one. */
export function failureFindings(
  { codewords: { clean, corrected, uncorrectable: failed } }: Pick<Counts, 'codewords'>,
  layout: Layout,
  { partition, fate, signs }: { partition?: string; fate?: Fate; signs?: Signs } = {},
): Finding[] {
  if (failed === 0) return [];
  const place = { partition, layout: layout.name };
  const written = clean + corrected + failed;
  const against = failed - (signs?.unreadFailures ?? 0);
  const inFavour = clean + corrected - (against >= FEWEST_TELLING_FAILURES ? (signs?.trivialPasses ?? 0) : 0);
  // A weak code "corrects" its share of any data.
  const byChance = 2 * (protectionOf(layout).falseAcceptOdds ?? 0) * (corrected + against);
  const isWrong = against > 0 && inFavour - byChance <= PASSES_OF_WRONG_LAYOUT * against;
  const beyondWear =
    isWrong || against / written > Math.min(MOST_WORN_SHARE, MOST_WORN_PER_PAGE / layout.codewords.length);
  return [
    ...(isWrong ? [finding('nothing-decodes', { failed, written }, place)] : []),
    layout.strict
      ? finding('uncorrectable', { failed, written, beyondWear, ...(fate && { fate }) }, place)
      : finding('tolerated-failures', { failed, written, beyondWear }, place),
  ];
}

export function limitFindings(scan: PartitionScan): Finding[] {
  const { name, layout, code, strength, correctedAtLimit: atLimit } = scan;
  const { clean, corrected, uncorrectable } = scan.codewords;
  // With t = 1 every correction is at the limit, so only their share of all written codewords tells. Wear brings
  // two flips, which such a code mostly detects, long before the three that fool it.
  const share = strength === 1 && uncorrectable === 0 ? 0.25 : 0.05;
  const many = atLimit >= share * (clean + corrected) || (strength !== 1 && atLimit >= 0.2 * corrected);
  if (atLimit < FEWEST_AT_LIMIT || !many || code === null || strength === null) return [];
  const facts = { atLimit, corrected, code, strength, odds: scan.falseAcceptOdds ?? 0 };
  return [finding('corrections-at-limit', facts, { partition: name, layout })];
}

/** User bytes that a layout with a code leaves out of it. */
export function coverageFindings(layout: Layout, partition: string): Finding[] {
  const coded = layout.codewords.filter((codeword) => codeOf(layout, codeword));
  const covered = coded.flatMap(({ message, parity }) => [...storedRanges(message), ...parity]);
  const [uncheckedBytes, userBytes] = [subtract(layout.user, covered), layout.user].map(
    (ranges) => bitLength(ranges) >> 3,
  );
  if (coded.length === 0 || uncheckedBytes <= MOST_UNCHECKED_SHARE * userBytes) return [];
  return [finding('unchecked-bytes', { uncheckedBytes, userBytes }, { partition, layout: layout.name })];
}
