/**
 * Which reads of a codeword hold its content, and which failed there. Each read, and the vote, is tried as the true
 * content. The one wins that explains all reads in the fewest bits: the content once, and then each read either as
 * that content with flips, or as a failure with whatever it holds.
 */
import { verdictBits } from '../ecc/verdict';
import { type Attempt, decodes } from './choose';
import type { Region } from './region';

/**
 * What a failure costs, as -log2 of its odds. Readers drop to all 1s or 0s far more often than they give other valid
 * data, so one good read outweighs two dropouts, but not three. Noise outweighs one.
 */
const FAILURE_BITS = { dropout: 8, echo: 10, noise: 14, otherData: 20 };
/** Contents within this many bits of the best stay in the running. */
const MARGIN_BITS = 3;
/** Worn cells flip fewer of a codeword's bits, and other contents differ in more. */
const FLIP_SHARE = 1 / 32;

/** The bits that name `count` places among `total`. */
function placeBits(count: number, total: number): number {
  const share = Math.min(count / total, 0.5);
  return share === 0 ? 0 : -total * (share * Math.log2(share) + (1 - share) * Math.log2(1 - share));
}

/** The same for flips, whose number must be told too: many are unlikely. */
const flipBits = (count: number, total: number) => placeBits(count, total) + 2 * Math.log2(1 + count);

export class Witnesses {
  constructor(
    private readonly codeword: Region,
    private readonly message: Region,
  ) {}

  /** The reads that did not fail, in their order. */
  among(reads: readonly Attempt[], vote: Attempt): readonly Attempt[] {
    const { codeword } = this;
    const isNearVote = ({ stored }: Attempt) => this.isFlips(codeword.distance(stored, vote.stored));
    if (reads.every(isNearVote) && !this.isFlips(codeword.distanceToUniform(vote.stored))) return reads;

    const asFailure = reads.map((read) => this.failureBits(read));
    const readings = [...reads, vote].map((attempt) => {
      const content = decodes(attempt) ? attempt.repaired : attempt.stored;
      const asFlips = reads.map(({ stored }) => flipBits(codeword.distance(stored, content), codeword.bits));
      return {
        bits: asFlips.reduce((sum, bits, i) => sum + Math.min(bits, asFailure[i]), this.contentBits(attempt)),
        holds: asFlips.map((bits, i) => bits <= asFailure[i]),
      };
    });
    const fewest = Math.min(...readings.map(({ bits }) => bits));
    const likely = readings.filter(({ bits }) => bits <= fewest + MARGIN_BITS);
    const sound = reads.filter((_, i) => likely.some(({ holds }) => holds[i]));
    return sound.length > 0 ? sound : reads;
  }

  private isFlips(distance: number): boolean {
    return distance <= FLIP_SHARE * this.codeword.bits;
  }

  /** The parity of a valid word follows from its message, and costs nothing. */
  private contentBits(attempt: Attempt): number {
    const [region, page] = decodes(attempt)
      ? [this.message, attempt.repaired]
      : [this.codeword, attempt.stored];
    return placeBits(region.distanceToUniform(page), region.bits);
  }

  private failureBits(read: Attempt): number {
    const { codeword } = this;
    const asDropout = FAILURE_BITS.dropout + flipBits(codeword.distanceToUniform(read.stored), codeword.bits);
    const isEcho = read.pageBefore && this.isFlips(codeword.distance(read.stored, read.pageBefore));
    const kind = !decodes(read) ? 'noise' : isEcho ? 'echo' : 'otherData';
    const flips = decodes(read) ? flipBits(verdictBits(read.verdict), codeword.bits) : 0;
    return Math.min(asDropout, FAILURE_BITS[kind] + this.contentBits(read) + flips);
  }
}
