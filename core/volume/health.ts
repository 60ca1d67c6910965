/** How far a range of any volume can be trusted. It follows origins down to the codewords, so no layer knows of ECC. */
import type { Range } from '../layout/model';
import { subtract } from '../layout/ranges';
import { LIMITS } from '../limits';
import type { ByteSource } from '../source';
import { ChipVolume, type CodewordPosition } from './chip-volume';
import { isVolume, type Run, type Volume } from './volume';

/** From best to worst. Erased bytes are clean, or corrected if they had flips. */
export const HEALTH_STATES = ['clean', 'corrected', 'rescued', 'unchecked', 'failed', 'lost'] as const;
export type HealthState = (typeof HEALTH_STATES)[number];

/** Bytes `[start, end)` of the volume that nothing vouches for. */
export interface UnsoundRange extends Range {
  /** `unchecked`: under no code or checksum. `failed`: one of them fails. `lost`: there are no bytes to read. */
  readonly state: Exclude<HealthState, 'clean' | 'corrected' | 'rescued'>;
  /** The uncorrectable codewords behind it. A checksum can fail without any. */
  readonly codewords: CodewordPosition[];
}

export interface Health {
  /** That of the worst byte. */
  readonly state: HealthState;
  /** In the codewords that the range depends on, each counted once. */
  readonly flips: number;
  /** Some of it lies in a block for which another may be the newer copy. */
  readonly isDoubtful?: true;
  /** In ascending order. They do not overlap. */
  readonly ranges: readonly UnsoundRange[];
}

interface Inquiry {
  /** The flips of each codeword that has any. */
  readonly flips: Map<number, number>;
  /** Set once a rescued codeword is met. */
  readonly met?: { rescue: boolean; doubt: boolean };
  /** Counts a correction at the code's limit as a failure. */
  readonly distrusts?: boolean;
}

/** It decodes only pages that were not read before. */
export function health(volume: Volume, offset = 0, length = volume.size - offset): Health {
  const flipsOf = new Map<number, number>();
  const met = { rescue: false, doubt: false };
  const ranges = unsoundRanges(volume, offset, length, { flips: flipsOf, met });
  let flips = 0;
  for (const count of flipsOf.values()) flips += count;
  return {
    state: worstState(ranges) ?? (met.rescue ? 'rescued' : flips > 0 ? 'corrected' : 'clean'),
    flips,
    ranges,
    ...(met.doubt && { isDoubtful: true }),
  };
}

/**
 * Where the fault may lie when a checksum over a range fails. A correction that took all of the code's strength is
 * among the suspects, since one flip more can pass for it.
 */
export function suspects(volume: Volume, offset: number, length: number): UnsoundRange[] {
  return unsoundRanges(volume, offset, length, { flips: new Map(), distrusts: true });
}

/** The bytes of a range that the ECC or a checksum says are wrong or missing. */
export function ruinsIn(volume: Volume, offset: number, length: number): UnsoundRange[] {
  return unsoundRanges(volume, offset, length, { flips: new Map() }).filter(
    ({ state }) => state !== 'unchecked',
  );
}

export const isRuined = (volume: Volume, offset: number, length: number): boolean =>
  ruinsIn(volume, offset, length).length > 0;

function worstState(ranges: readonly UnsoundRange[]): UnsoundRange['state'] | undefined {
  return (['lost', 'failed', 'unchecked'] as const).find((state) =>
    ranges.some((range) => range.state === state),
  );
}

const keyOf = (page: number, codeword: number) => page * LIMITS.codewordsPerPage + codeword;

function unsoundRanges(layer: ByteSource, offset: number, length: number, inquiry: Inquiry): UnsoundRange[] {
  if (layer instanceof ChipVolume) return unsoundOnChip(layer, offset, length, inquiry);
  if (!isVolume(layer)) return [{ start: offset, end: offset + length, state: 'unchecked', codewords: [] }];
  const found = new RangeList();
  let at = offset;
  for (const run of layer.origin(offset, length)) {
    for (const range of unsoundInRun(layer.below, run, inquiry))
      found.add(at + range.start, at + range.end, range);
    at += run.length;
  }
  return found.ranges;
}

/** Counted from the start of the run. */
function unsoundInRun(below: ByteSource, run: Run, inquiry: Inquiry): UnsoundRange[] {
  const whole = (state: UnsoundRange['state'], causes: UnsoundRange[]) => [
    { start: 0, end: run.length, state, codewords: causes.flatMap(({ codewords }) => codewords) },
  ];
  if (run.kind === 'hole') return [];
  if (run.kind === 'copied' && run.isDoubtful && inquiry.met) inquiry.met.doubt = true;
  if (run.kind === 'lost') {
    return whole(
      'lost',
      run.cause
        ? unsoundRanges(below, run.cause.offset, run.cause.length, { flips: new Map(), distrusts: true })
        : [],
    );
  }
  const stored = unsoundRanges(
    below,
    run.offset,
    run.kind === 'copied' ? run.length : run.storedLength,
    run.checksum === 'fails' ? { ...inquiry, distrusts: true } : inquiry,
  );
  if (run.checksum === 'holds') return [];
  const worst = worstState(stored);
  if (run.checksum === 'fails') return whole(worst === 'lost' ? 'lost' : 'failed', stored);
  if (run.kind === 'decoded') return worst ? whole(worst, stored) : [];
  return stored.map((range) => ({ ...range, start: range.start - run.offset, end: range.end - run.offset }));
}

function unsoundOnChip(
  chip: ChipVolume,
  offset: number,
  length: number,
  { flips, met, distrusts }: Inquiry,
): UnsoundRange[] {
  const lost: Range[] = [];
  let at = offset;
  for (const run of chip.hasGaps ? chip.origin(offset, length) : []) {
    if (run.kind === 'lost') lost.push({ start: at, end: at + run.length });
    at += run.length;
  }

  const found = new RangeList();
  const add = (start: number, end: number, { state, codewords }: Omit<UnsoundRange, keyof Range>) => {
    for (const part of subtract([{ start, end }], lost)) {
      if (part.start > start) found.add(start, part.start, { state: 'lost', codewords });
      found.add(part.start, (start = part.end), { state, codewords });
    }
    if (start < end) found.add(start, end, { state: 'lost', codewords });
  };
  chip.check(offset, length, {
    distrusts,
    flipped: (page, codeword, count) => flips.set(keyOf(page, codeword), count),
    rescued: () => met && (met.rescue = true),
    failed: (start, end, codewords) => add(start, end, { state: 'failed', codewords }),
    unchecked: (start, end) => add(start, end, { state: 'unchecked', codewords: [] }),
  });
  return found.ranges;
}

/** Takes ranges in ascending order, and joins neighbours that are in the same state. */
class RangeList {
  readonly ranges: { -readonly [Key in keyof UnsoundRange]: UnsoundRange[Key] }[] = [];
  /** The codewords of the last range. */
  private listed?: Set<number>;

  add(start: number, end: number, { state, codewords }: Omit<UnsoundRange, keyof Range>): void {
    let last = this.ranges.at(-1);
    if (last?.end === start && last.state === state) last.end = end;
    else {
      this.ranges.push((last = { start, end, state, codewords: [] }));
      this.listed = undefined;
    }
    for (const position of codewords) {
      const key = keyOf(position.page, position.codeword);
      this.listed ??= new Set();
      if (!this.listed.has(key)) last.codewords.push(position);
      this.listed.add(key);
    }
  }
}
