/** The last resort for a codeword: try other values for the bits on which its reads disagree. */
import { falseAcceptOdds, strength } from '../codes/codes';
import { Decoder } from '../ecc/decoder';
import { verdictKind } from '../ecc/verdict';
import type { Code, Codeword, Layout } from '../layout/model';
import { bitLength } from '../layout/ranges';
import { Random } from '../random';
import type { Region } from './region';

const MAX_TRIAL_BITS = 11;
/** A result may be as likely wrong as one plain decoding of its code, clamped to these odds. */
const [LEAST_ODDS, MOST_ODDS] = [1e-9, 1e-2];

export class BitFlipper {
  private decoder?: Decoder;

  constructor(
    private readonly layout: Layout,
    private readonly codeword: Codeword,
    private readonly code: Code,
    private readonly region: Region,
  ) {}

  /** A page in which this codeword is repaired, if one is found that chance cannot explain. */
  rescue(voted: Uint8Array, reads: readonly Uint8Array[], pageNumber: number): Uint8Array | undefined {
    const disputed = [...new Set(reads.flatMap((read) => this.region.differences(voted, read)))];
    // A trial gets about half of the disputed bits right, so beyond this none comes within reach of the code.
    if (disputed.length === 0 || disputed.length > 4 * strength(this.code) + MAX_TRIAL_BITS) return undefined;

    this.decoder ??= new Decoder({ ...this.layout, codewords: [this.codeword] });
    const random = new Random(pageNumber);
    const tryAll = disputed.length <= MAX_TRIAL_BITS;
    for (let trial = 1; trial < 2 ** Math.min(disputed.length, MAX_TRIAL_BITS); trial++) {
      const page = this.decoder.stage(1);
      page.set(voted);
      disputed.forEach((address, i) => {
        if (tryAll ? (trial >> i) & 1 : random.below(2)) page[address >> 3] ^= 1 << (address & 7);
      });
      const [verdict] = this.decoder.repair(page, pageNumber);
      if (verdictKind(verdict) !== 'uncorrectable' && this.isCredible(page, voted, disputed))
        return page.slice();
    }
    return undefined;
  }

  /**
   * Each trial is another chance of a miscorrection, so that one decodes proves little. With d disputed bits,
   * and e more flips that the decoder undid, the odds of an accident are at most 2^d times those of a random
   * word decoding with e flips.
   */
  private isCredible(repaired: Uint8Array, voted: Uint8Array, disputed: readonly number[]): boolean {
    const bits = bitLength(this.codeword.message);
    const others = this.region.differences(repaired, voted).filter((address) => !disputed.includes(address));
    const symbols =
      this.code.kind === 'rs' ? new Set(others.map((address) => address >> 3)).size : others.length;
    const allowed = Math.min(MOST_ODDS, Math.max(LEAST_ODDS, falseAcceptOdds(this.code, bits)));
    return 2 ** disputed.length * falseAcceptOdds(this.code, bits, symbols) <= allowed;
  }
}
