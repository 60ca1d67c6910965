import { addCounts, emptyCounts, verdict, verdictBits } from '../ecc/verdict';
import { healthCode } from './chip-map';
import type { Tally } from './scan';

/** Linux starts moving data once a codeword has used this much of its strength. */
const WORN_SHARE = 0.75;

const CLEAN = verdict('clean');
const CORRECTED = verdict('corrected');
const ERASED = verdict('erased');
const RESCUED = verdict('rescued');
const UNCORRECTABLE = verdict('uncorrectable');

export function emptyTally(largestStrength = 0): Tally {
  const histogram = new Array<number>(largestStrength + 1).fill(0);
  return { ...emptyCounts(), badBlockFailures: 0, correctedAtLimit: 0, histogram };
}

export function sumTallies(tallies: readonly Tally[]): Tally {
  const total = emptyTally();
  for (const tally of tallies) {
    addCounts(total, tally);
    total.badBlockFailures += tally.badBlockFailures;
    total.correctedAtLimit += tally.correctedAtLimit;
    tally.histogram.forEach((count, flips) => addToHistogram(total.histogram, flips, count));
  }
  return total;
}

export function scaleTally(tally: Tally, factor: number): Tally {
  const scale = (count: number) => Math.round(count * factor);
  const { clean, corrected, erased, uncorrectable, unchecked } = tally.codewords;
  return {
    codewords: {
      clean: scale(clean),
      corrected: scale(corrected),
      erased: scale(erased),
      uncorrectable: scale(uncorrectable),
      unchecked: scale(unchecked),
    },
    correctedBits: scale(tally.correctedBits),
    erasedBits: scale(tally.erasedBits),
    badBlockFailures: scale(tally.badBlockFailures),
    correctedAtLimit: scale(tally.correctedAtLimit),
    histogram: tally.histogram.map(scale),
  };
}

export interface BlockFigures {
  readonly health: number;
  readonly flips: number;
  readonly worst: number;
  readonly failed: number;
}

/** Counts the verdicts of some pages of one block into `tally`, and says how that block looks. */
export function tallyBlock(
  tally: Tally,
  verdicts: Uint16Array,
  strengths: readonly number[],
  isBad: boolean,
): BlockFigures {
  let [clean, corrected, erased, failed, worn, flips, worst] = [0, 0, 0, 0, 0, 0, 0];
  let rescued = 0;
  for (let i = 0; i < verdicts.length; i++) {
    const bits = verdictBits(verdicts[i]);
    const kind = verdicts[i] - bits;
    if (kind === CLEAN) clean++;
    else if (kind === UNCORRECTABLE) failed++;
    else if (kind === RESCUED) rescued++;
    else if (kind === ERASED) {
      erased++;
      tally.erasedBits += bits;
    } else if (kind === CORRECTED) {
      const limit = strengths[i % strengths.length];
      corrected++;
      tally.correctedBits += bits;
      addToHistogram(tally.histogram, bits, 1);
      if (bits >= limit) tally.correctedAtLimit++;
      if (bits >= limit * WORN_SHARE) worn++;
    }
    flips += bits;
    if (bits > worst) worst = bits;
  }

  tally.histogram[0] += clean;
  tally.codewords.clean += clean;
  tally.codewords.corrected += corrected;
  tally.codewords.erased += erased;
  tally.codewords.unchecked += verdicts.length - clean - corrected - erased - failed - rescued;
  if (rescued > 0) tally.codewords.rescued = (tally.codewords.rescued ?? 0) + rescued;
  if (isBad) tally.badBlockFailures += failed;
  else tally.codewords.uncorrectable += failed;

  const found = { failed, worn: worn + rescued, corrected, clean, erased };
  const health = WORST_FIRST.find((kind) => found[kind] > 0) ?? 'unchecked';
  return { health: healthCode(health), flips, worst, failed };
}

const WORST_FIRST = ['failed', 'worn', 'corrected', 'clean', 'erased'] as const;

/** Reed-Solomon counts symbols against t, so its flipped bits can run past the end. */
function addToHistogram(histogram: number[], flips: number, count: number): void {
  while (histogram.length <= flips) histogram.push(0);
  histogram[flips] += count;
}
