/** What became of one codeword: its kind in the top four of 16 bits, and its count of flipped bits below. */
export type Verdict = number;

export const VERDICT_KINDS = ['clean', 'corrected', 'erased', 'uncorrectable', 'unchecked'] as const;
/** The decoder gives the others. This one is for a codeword that only a checksum of the content could mend. */
const ALL_KINDS = [...VERDICT_KINDS, 'rescued'] as const;
export type VerdictKind = (typeof ALL_KINDS)[number];

const KIND_SHIFT = 12;

export function verdict(kind: VerdictKind, bits = 0): Verdict {
  return (ALL_KINDS.indexOf(kind) << KIND_SHIFT) | bits;
}

export function verdictKind(value: Verdict): VerdictKind {
  return ALL_KINDS[value >> KIND_SHIFT];
}

export function verdictBits(value: Verdict): number {
  return value & ((1 << KIND_SHIFT) - 1);
}

export interface Counts {
  /** `rescued` is absent where it would be 0. */
  codewords: Record<(typeof VERDICT_KINDS)[number], number> & { rescued?: number };
  correctedBits: number;
  erasedBits: number;
}

export function emptyCounts(): Counts {
  return {
    codewords: { clean: 0, corrected: 0, erased: 0, uncorrectable: 0, unchecked: 0 },
    correctedBits: 0,
    erasedBits: 0,
  };
}

export function countVerdicts(verdicts: Uint16Array): Counts {
  const codewords = VERDICT_KINDS.map(() => 0);
  const bits = VERDICT_KINDS.map(() => 0);
  for (let i = 0; i < verdicts.length; i++) {
    const kind = verdicts[i] >> KIND_SHIFT;
    codewords[kind]++;
    bits[kind] += verdictBits(verdicts[i]);
  }
  const [clean, corrected, erased, uncorrectable, unchecked] = codewords;
  return {
    codewords: { clean, corrected, erased, uncorrectable, unchecked },
    correctedBits: bits[VERDICT_KINDS.indexOf('corrected')],
    erasedBits: bits[VERDICT_KINDS.indexOf('erased')],
  };
}

export function addCounts(total: Counts, more: Counts): void {
  for (const kind of VERDICT_KINDS) total.codewords[kind] += more.codewords[kind];
  if (more.codewords.rescued)
    total.codewords.rescued = (total.codewords.rescued ?? 0) + more.codewords.rescued;
  total.correctedBits += more.correctedBits;
  total.erasedBits += more.erasedBits;
}
