/** What the counts of a partition mean. The engine asks this of a scan, and the window of an estimate too. */
import { describeCode, falseAcceptOdds } from '../codes/codes';
import type { Counts } from '../ecc/verdict';
import { type Fate, finding, type Finding } from '../findings';
import { codeOf, strengthsOf } from '../layout/layout';
import type { Layout } from '../layout/model';
import { bitLength } from '../layout/ranges';
import type { PartitionScan } from './scan';

/** Wear does not fail this share of the written codewords. */
const MOST_WORN_SHARE = 0.05;
/** One wrong range fails a codeword in most pages, which is a small share where a page has many. */
const MOST_WORN_PER_PAGE = 0.4;
/** Blank bytes with blank parity pass every code, so even a wrong layout decodes this many for each failure. */
const PASSES_OF_WRONG_LAYOUT = 0.05;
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
  { partition, fate }: { partition?: string; fate?: Fate } = {},
): Finding[] {
  if (failed === 0) return [];
  const place = { partition, layout: layout.name };
  const written = clean + corrected + failed;
  // A weak code "corrects" its share of any data.
  const byChance = 2 * (protectionOf(layout).falseAcceptOdds ?? 0) * (corrected + failed);
  const isWrong = clean + corrected - byChance <= PASSES_OF_WRONG_LAYOUT * failed;
  const beyondWear =
    failed / written > Math.min(MOST_WORN_SHARE, MOST_WORN_PER_PAGE / layout.codewords.length);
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
