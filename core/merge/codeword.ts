import { falseAcceptOdds, strength } from '../codes/codes';
import { codewordMask } from '../ecc/codeword-mask';
import type { Verdict } from '../ecc/verdict';
import type { Code, Codeword, Layout } from '../layout/model';
import { bitLength } from '../layout/ranges';
import { type Attempt, choose, contradicts, decodes, distanceToAll, isSure } from './choose';
import { BitFlipper } from './flipping';
import { protectedRegion, Region } from './region';
import type { MergeTally } from './tally';
import { voteBytes } from './vote';
import { Witnesses } from './witnesses';

/** Where a codeword came from: a read's number from 0, or one of these. */
export type Origin = number | 'vote' | 'flipping' | 'lost' | 'conflict' | 'unchecked';

interface Outcome {
  /** A page that holds the codeword's result. */
  readonly page: Uint8Array;
  readonly origin: Origin;
  /** It rests on one correction at the limit of the code, or on flipping. */
  readonly isUnconfirmed?: boolean;
}

/** Merges one codeword of a layout, on any page. */
export class CodewordMerger {
  readonly region: Region;
  private readonly strength: number;
  private readonly odds: number;
  private readonly flipper: BitFlipper;
  private readonly witnesses: Witnesses;

  constructor(
    layout: Layout,
    codeword: Codeword,
    code: Code,
    /** Undoes the flips of a page in place, and gives this codeword's verdict. */
    private readonly repair: (page: Uint8Array, pageNumber: number) => Verdict,
  ) {
    this.region = protectedRegion(layout, codeword, code);
    this.strength = strength(code);
    this.odds = falseAcceptOdds(code, bitLength(codeword.message));
    this.flipper = new BitFlipper(layout, codeword, code, this.region);
    this.witnesses = new Witnesses(
      this.region,
      new Region(codewordMask(layout, { ...codeword, parity: [] })),
    );
  }

  /** Writes the codeword into the page `output`. The last attempt is the vote's. */
  merge(attempts: readonly Attempt[], output: Uint8Array, pageNumber: number, tally: MergeTally): Origin {
    const { page, origin, isUnconfirmed } = this.decide(attempts, pageNumber);
    this.region.copy(page, output);
    if (isUnconfirmed) {
      tally.unconfirmed++;
      tally.unconfirmedOdds = Math.max(tally.unconfirmedOdds, this.odds);
    }
    tally.reads.forEach((read, i) => {
      if (contradicts(attempts[i], page, this.region, this.strength)) read.contradictions++;
    });
    return origin;
  }

  private decide(attempts: readonly Attempt[], pageNumber: number): Outcome {
    const { region } = this;
    const allReads = attempts.slice(0, -1);
    const reads = this.witnesses.among(allReads, attempts[allReads.length]);
    const stored = reads.map((read) => read.stored);
    const vote = reads.length === allReads.length ? attempts[reads.length] : this.voteOn(stored, pageNumber);

    const choice = choose([...reads, vote], reads, region);
    const isUnconfirmed = !choice || !this.isConfirmed(choice.attempt, reads);
    const rescued = isUnconfirmed ? this.flipper.rescue(vote.stored, stored, pageNumber) : undefined;
    const distance = (page: Uint8Array) => distanceToAll(page, reads, region);
    if (rescued && (!choice || distance(rescued) < distance(choice.attempt.repaired))) {
      return { page: rescued, origin: 'flipping', isUnconfirmed };
    }
    if (!choice) return { page: vote.stored, origin: 'lost' };
    const { attempt, conflict } = choice;
    if (conflict) return { page: attempt.repaired, origin: 'conflict' };
    return {
      page: attempt.repaired,
      origin: attempt === vote ? 'vote' : allReads.indexOf(attempt),
      isUnconfirmed,
    };
  }

  private isConfirmed(chosen: Attempt, reads: readonly Attempt[]): boolean {
    const agrees = (read: Attempt) =>
      decodes(read) && this.region.distance(read.repaired, chosen.repaired) === 0;
    return isSure(chosen, this.strength) || reads.filter(agrees).length > 1;
  }

  private voteOn(pages: readonly Uint8Array[], pageNumber: number): Attempt {
    const stored = voteBytes(pages);
    const repaired = stored.slice();
    return { stored, repaired, verdict: this.repair(repaired, pageNumber) };
  }
}
