/**
 * Rescue finds the true bytes of codewords that have one or two flips more than their code corrects. The code lists
 * the few patterns that could have caused such a failure, and a checksum of the content picks the one that did:
 *
 *     codewords    |   sound   |  failed: 3 candidates  |   sound   |
 *     checksums      |-- holds --|------- fails -------|-- holds --|
 *
 * Each checksum that comes to hold rules out candidates of the codewords that it touches, which may let the next be
 * solved. Where there is no code, a CRC-32 alone can place a single flip.
 */
import { verdictBits, verdictKind } from '../ecc/verdict';
import type { Checksum } from '../formats/model/checksum';
import { codeOf, strengthsOf } from '../layout/layout';
import { codewordPlaces, type PageReader, type Rescue } from '../volume';
import { CodewordSearch } from './codeword';
import { ACCEPTED_ODDS, MOST_GUESSES, oddsOfSingleFlip } from './odds';
import { DecodedPages } from './pages';
import { singleFlipUnder } from './single-flip';
import { type Depth, type Knowledge, Suspect } from './suspect';

export interface RescueOptions {
  readonly depth: 1 | 2;
  /** The most work, in the units of `bchEffort`. */
  readonly budget: number;
  /** The checksums in the pages' user data. */
  check(bytes: Uint8Array): Checksum[];
  /** The work that `check` takes for each byte. */
  readonly effortPerByte: number;
  /** Called before each piece of work. It may throw. */
  onWork?(): void;
}

export interface Rescued {
  readonly rescues: Rescue[];
  readonly spent: number;
  /** Whether a deeper search might find more. */
  readonly isUnfinished: boolean;
}

function* combinations<Item>([first, ...rest]: readonly (readonly Item[])[]): Generator<Item[]> {
  if (!first) return yield [];
  for (const others of combinations(rest)) for (const item of first) yield [item, ...others];
}

class Rescuer implements Knowledge {
  spent = 0;
  private checksums: Checksum[] = [];
  private readonly confirmed: Uint8Array;
  private readonly suspects: Suspect[] = [];
  private readonly mended: Rescue[] = [];
  /** By a checksum's offset: how many guesses it has judged, and which of them. */
  private readonly judged = new Map<number, { count: number; trials: Set<string> }>();

  constructor(
    private readonly pages: DecodedPages,
    private readonly options: RescueOptions,
  ) {
    this.confirmed = new Uint8Array(pages.bytes.length);
    this.recheck();
    this.findSuspects();
  }

  isConfirmed(userBit: number): boolean {
    return this.confirmed[Math.floor(userBit / 8)] === 1;
  }

  affords(effort: number): boolean {
    this.options.onWork?.();
    if (this.spent + effort > this.options.budget) return false;
    this.spent += effort;
    return true;
  }

  run(): Rescued {
    for (let depth = 1; depth <= this.options.depth; depth++) {
      while (this.failing().some((checksum) => this.solve(checksum, depth as Depth) || this.mend(checksum)))
        this.recheck();
    }
    const rescues = [...this.suspects.flatMap((suspect) => suspect.result() ?? []), ...this.mended];
    const isUnfinished = this.failing().some((checksum) =>
      this.suspects.some((each) => each.touches(checksum)),
    );
    return { rescues, spent: this.spent, isUnfinished };
  }

  private failing(): Checksum[] {
    return this.checksums.filter(({ state }) => state === 'fails');
  }

  private recheck(): void {
    this.checksums = this.options.check(this.pages.bytes);
    this.spent += this.pages.bytes.length * this.options.effortPerByte;
    for (const { state, offset, length } of this.checksums)
      if (state === 'holds') this.confirmed.fill(1, offset, offset + length);
  }

  private findSuspects(): void {
    const { reader, verdicts, pageSize } = this.pages;
    const { layout } = reader;
    const [places, strengths] = [codewordPlaces(layout), strengthsOf(layout)];
    const searches: CodewordSearch[] = [];
    verdicts.forEach((verdict, i) => {
      const [index, codeword] = [Math.floor(i / strengths.length), i % strengths.length];
      const hasFailed = verdictKind(verdict) === 'uncorrectable';
      const isAtLimit = verdictKind(verdict) === 'corrected' && verdictBits(verdict) >= strengths[codeword];
      const code =
        (hasFailed || isAtLimit) && layout.codewords[codeword] && codeOf(layout, layout.codewords[codeword]);
      if (!code) return;
      searches[codeword] ??= new CodewordSearch(layout, layout.codewords[codeword], code);
      const output = places[codeword].output.map(({ start, end }) => ({
        offset: index * pageSize + start,
        length: end - start,
      }));
      this.suspects.push(
        new Suspect(this.pages, { index, codeword, output }, searches[codeword], hasFailed, this),
      );
    });
  }

  /** The likeliest guesses first: each suspect at its least depth, and then one at a time deeper. */
  private *trials(checksum: Checksum, suspects: readonly Suspect[], deepest: Depth): Generator<number[][][]> {
    const depths = ([0, 1, 2] as const).filter((depth) => depth <= deepest);
    const least: Depth[] = [];
    let count = 1;
    for (const suspect of suspects) {
      const depth = depths.find((each) => suspect.guessesIn(checksum, each).length > 0);
      if (depth === undefined) return;
      least.push(depth);
      // No search is spent on the others once there are more guesses than the checksum could judge.
      count *= suspect.guessesIn(checksum, depth).length;
      if (count > MOST_GUESSES) return;
    }
    const likeliest = suspects.map((suspect, i) => suspect.guessesIn(checksum, least[i]));
    yield likeliest;
    // A failure explains a failing checksum far better than a wrong correction does.
    const anyFailed = suspects.some(({ hasFailed }) => hasFailed);
    for (const depth of depths) {
      for (const [i, suspect] of suspects.entries()) {
        if (depth > least[i] && suspect.hasFailed === anyFailed)
          yield likeliest.with(i, suspect.guessesIn(checksum, depth));
      }
    }
  }

  private solve(checksum: Checksum, deepest: Depth): boolean {
    const suspects = this.suspects.filter((suspect) => suspect.touches(checksum));
    if (suspects.length === 0) return false;
    const judged = this.judged.get(checksum.offset) ?? { count: 0, trials: new Set() };
    this.judged.set(checksum.offset, judged);
    const bytesEach = checksum.holdsNow ? checksum.length : this.pages.bytes.length;

    for (const trial of this.trials(checksum, suspects, deepest)) {
      const count = trial.reduce((product, { length }) => product * length, 1);
      const key = `${checksum.length} ${JSON.stringify(trial)}`;
      if (judged.trials.has(key) || judged.count + count > MOST_GUESSES) continue;
      if (!this.affords(count * bytesEach * this.options.effortPerByte)) continue;
      judged.count += count;
      judged.trials.add(key);
      const guess = this.passing(checksum, trial);
      if (!guess) continue;
      suspects.forEach((suspect, i) => suspect.accept(guess[i]));
      this.judged.delete(checksum.offset);
      return true;
    }
    return false;
  }

  /** It leaves the guess that passes in the bytes. */
  private passing({ offset, holdsNow }: Checksum, trial: readonly number[][][]): number[][] | undefined {
    const holds =
      holdsNow ??
      (() =>
        this.options.check(this.pages.bytes).some((now) => now.offset === offset && now.state === 'holds'));
    const [fixed, open] = [
      trial.map(([first]) => first),
      [...trial.keys()].filter((i) => trial[i].length !== 1),
    ];
    for (const chosen of combinations(open.map((i) => trial[i]))) {
      this.options.onWork?.();
      open.forEach((i, k) => (fixed[i] = chosen[k]));
      const flips = fixed.flat();
      this.pages.flip(flips);
      if (flips.length > 0 && holds()) return fixed;
      this.pages.flip(flips);
    }
    return undefined;
  }

  /** For bytes under no code. */
  private mend({ crc }: Checksum): boolean {
    const { layout } = this.pages.reader;
    const isUncoded = layout.codewords.every((codeword) => !codeOf(layout, codeword));
    if (!isUncoded || !crc || oddsOfSingleFlip(8 * crc.length + 32, this.checksums) >= ACCEPTED_ODDS)
      return false;
    const bit = this.affords(8 * crc.length) ? singleFlipUnder(crc) : undefined;
    if (bit === undefined || this.isConfirmed(bit)) return false;
    const { page, address } = this.pages.rawBit(bit);
    if (address < 0 || this.mended.some((each) => each.page === page && each.bits[0] === address))
      return false;
    this.pages.flip([bit]);
    this.mended.push({ page, codeword: null, bits: [address] });
    return true;
  }
}

/** `pages` are those that hold the content, in its order. */
export function rescue(reader: PageReader, pages: readonly number[], options: RescueOptions): Rescued {
  return new Rescuer(new DecodedPages(reader, pages), options).run();
}
