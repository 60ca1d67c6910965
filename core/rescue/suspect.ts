import type { Extent, Rescue } from '../volume';
import type { CodewordSearch, Pattern } from './codeword';
import { ACCEPTED_ODDS, oddsOfFit } from './odds';
import type { DecodedPages } from './pages';

/** How many flips beyond the code's strength. 0 stands for the ECC's own correction. */
export type Depth = 0 | 1 | 2;

/** What a search has learnt so far. */
export interface Knowledge {
  /** Whether a checksum vouches for this bit of the user data as it now is. */
  isConfirmed(userBit: number): boolean;
  /** Pays for work if the budget allows it. */
  affords(effort: number): boolean;
}

interface Candidate {
  readonly pattern: Pattern;
  /** The bits of the user data that differ from what the ECC gave. */
  readonly changes: readonly number[];
}

const within = ({ offset, length }: Extent, bit: number) => bit >= 8 * offset && bit < 8 * (offset + length);

/** A codeword that failed, or whose correction took all of the code's strength and so may be wrong. */
export class Suspect {
  /** The changes that a checksum has confirmed, and that are made in the bytes. */
  private readonly made = new Set<number>();
  private readonly lists: Candidate[][] = [];
  private corrected?: Pattern;

  constructor(
    private readonly pages: DecodedPages,
    private readonly place: { index: number; codeword: number; output: readonly Extent[] },
    private readonly search: CodewordSearch,
    readonly hasFailed: boolean,
    private readonly known: Knowledge,
  ) {
    this.lists[0] = hasFailed ? [] : [{ pattern: [], changes: [] }];
  }

  touches({ offset, length }: Extent): boolean {
    return this.place.output.some((own) => own.offset < offset + length && offset < own.offset + own.length);
  }

  /** The distinct sets of bits that its candidates of one depth would yet flip in `extent`. */
  guessesIn(extent: Extent, depth: Depth): number[][] {
    const guesses = new Map<string, number[]>();
    for (const candidate of this.candidates(depth)) {
      const flips = this.pending(candidate).filter((bit) => within(extent, bit));
      guesses.set(flips.sort((a, b) => a - b).join(), flips);
    }
    return [...guesses.values()];
  }

  accept(flips: readonly number[]): void {
    for (const bit of flips) if (!this.made.delete(bit)) this.made.add(bit);
  }

  /**
   * The checksums decide among the bits that they cover. Flips elsewhere rest on the code alone, so they must be few
   * enough for it, unless no user data lies there.
   */
  result(): Rescue | undefined {
    const { pages, place, search, known } = this;
    if (this.made.size === 0 && !this.hasFailed) return undefined;
    const fitting = this.lists.flatMap((list) => this.fitting(list));
    const isOpen = (address: number) => !known.isConfirmed(pages.userBit(place.index, address));
    const open = search.addresses.filter(isOpen);
    const isAllConfirmed = open.every((address) => pages.userBit(place.index, address) < 0);
    const best = fitting.find(({ pattern }) => {
      const unconfirmed = pattern.filter(isOpen).length;
      if (isAllConfirmed || unconfirmed === 0) return true;
      return this.made.size > 0 && oddsOfFit(open.length, unconfirmed, search.checkBits) < ACCEPTED_ODDS;
    });
    return best && { page: pages.numbers[place.index], codeword: place.codeword, bits: best.pattern };
  }

  private pending({ changes }: Candidate): number[] {
    return [
      ...changes.filter((bit) => !this.made.has(bit)),
      ...[...this.made].filter((bit) => !changes.includes(bit)),
    ];
  }

  private fitting(list: readonly Candidate[]): Candidate[] {
    return list.filter((candidate) => !this.pending(candidate).some((bit) => this.known.isConfirmed(bit)));
  }

  private candidates(depth: Depth): Candidate[] {
    if (depth !== 0)
      this.lists[depth] ??= this.known.affords(this.search.effort(depth)) ? this.list(depth) : [];
    return (this.lists[depth] = this.fitting(this.lists[depth]));
  }

  private list(depth: 1 | 2): Candidate[] {
    const { pages, place, search, known } = this;
    const corrected = (this.corrected ??= pages.correctedAmong(place.index, search.addresses));
    const userBit = (address: number) => pages.userBit(place.index, address);
    const mayFlip = (address: number) =>
      !known.isConfirmed(userBit(address)) || this.made.has(userBit(address)) || corrected.includes(address);
    return search.patterns(pages.asCoded(place.index), depth, mayFlip).map((pattern) => {
      const differing = [
        ...pattern.filter((at) => !corrected.includes(at)),
        ...corrected.filter((at) => !pattern.includes(at)),
      ];
      return { pattern, changes: differing.map(userBit).filter((bit) => bit >= 0) };
    });
  }
}
