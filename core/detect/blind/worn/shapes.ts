/**
 * Guesses at a whole codeword, for a chip on which no two pages are free of flips. Each must be tried on its own, so
 * they are ranked: by how rare such a layout is, and by how well it fits the bits that vary all over the page.
 */
import type { MessagePart, Range } from '../../../layout/model';
import { bitLength } from '../../../layout/ranges';
import { LEAST_STRENGTH, type Shape } from '../../bch/heal';
import { wordOf } from '../../bch/word';
import { hole } from '../../sample/draft';
import {
  bytesFrom,
  endOf,
  oobOf,
  sectors,
  type Site,
  stepsOf,
  take,
  upTo,
  LONGEST_SPARE,
  USUAL_SPARE,
} from '../../sample/site';
import { STEPS } from '../bch/probe';
import { ARRANGEMENTS } from './arrangements';
import { type Family, type Fit, Fitter, IRREGULAR_BITS, type Sector, type Spares } from './fits';
import { Terrain } from './terrain';

export interface Guess extends Shape {
  readonly message: readonly MessagePart[];
  /** The degree of its field. */
  readonly m: number;
  /** How unlikely it is, as a logarithm to base 2. */
  readonly bits: number;
}

/** In bits: how much rarer each is among controllers than plain sectors with their parity. */
const RARITY = {
  largeStep: 1,
  perDegree: 1,
  spareFirst: 2,
  /** One codeword with more spare bytes than the others, or bytes before the first that it does not protect. */
  oddLength: 6,
  /** One of a dozen places for spare bytes that a key hides. */
  hiddenPlace: 3,
};
const MOST_PADDING = 3;

/** In bits, how rare so many spare bytes in a codeword are. Most controllers have a power of two. */
function spareBits(bytes: number): number {
  if (bytes === 0) return 0;
  if (bytes > USUAL_SPARE) return 8;
  if (Number.isInteger(Math.log2(bytes))) return 3;
  return bytes < 8 || bytes % 2 === 0 ? 4 : 5.5;
}

const regular = (bytes: number): Spares => ({ firstSpare: 8 * bytes, spare: 8 * bytes, lastExtra: 0 });

class Guesser {
  readonly guesses = new Map<string, Guess>();
  private readonly terrain: Terrain;
  private readonly site: Site;
  private readonly fitter: Fitter;

  constructor(
    site: Site,
    private readonly mostBits: number,
  ) {
    this.terrain = new Terrain(site);
    const start = this.terrain.free.find(({ end }) => end > site.start)?.start ?? 0;
    this.site = { ...site, start: Math.max(site.start, start) };
    this.fitter = new Fitter(this.site, this.terrain, mostBits);
  }

  tryStep(step: number, families: readonly Family[]): void {
    const { site } = this;
    const taken = Math.floor(bitLength(site.claimed) / 8 / step);
    const count = Math.max(1, site.survey.geometry.pageSize / step - taken);
    for (const family of families.filter(({ capacity }) => capacity > 8 * step)) {
      const rarity =
        RARITY.perDegree * Math.log2(family.capacity / (16 * step)) +
        (step > STEPS[1] ? RARITY.largeStep : 0);
      sectors(site, step).forEach((data, rank) => {
        const sector = { data, count, family, bits: rarity + Math.log2(rank + 1) };
        this.withoutSpare(sector);
        this.withSpare(sector);
        this.inOneRun(sector);
      });
      // After longer codewords, the last holds only the rest.
      const { dataLeft = 0 } = site;
      for (const data of dataLeft > 0 && dataLeft < step ? take(site, site.start, dataLeft) : [])
        this.withoutSpare({ data, count: 1, family, bits: rarity });
      // Service bytes with a parity of their own may come first.
      for (const data of upTo(LONGEST_SPARE).flatMap((bytes) => take(site, site.start + 8 * bytes, step))) {
        const sector = { data, count, family, bits: rarity + RARITY.oddLength };
        for (const fit of this.fitter.fits(sector, ['dp'], regular(0))) this.add(fit, [...data, fit.parity]);
      }
    }
  }

  /** Whatever its parts are. An end that is a few bits off costs only a flip or two. */
  private inOneRun(sector: Sector): void {
    const { data, family } = sector;
    const start = endOf(data);
    const longest = this.fitter.room(sector) + LONGEST_SPARE;
    for (const parity of upTo(longest).map((bytes) => bytesFrom(start, bytes))) {
      const strength = family.lengths.findLastIndex((bits) => bits <= parity.end - start) + 1;
      if (parity.end > this.terrain.end || this.terrain.varyingIn(parity.end - 8, parity.end) === 0) continue;
      const fit = { sector, strength, spare: parity, parity, end: parity.end, bits: sector.bits };
      if (strength >= LEAST_STRENGTH) this.add(fit, [...data, parity], IRREGULAR_BITS);
    }
  }

  private withoutSpare(sector: Sector): void {
    const { data } = sector;
    const idleAfter = (bit: number) => (this.terrain.nextVarying(bit + 7) - bit) >> 3;
    for (const { groups, rarity } of ARRANGEMENTS.withoutSpare) {
      for (const fit of this.fitter.fits(sector, groups, regular(0), true)) {
        // Constant spare bytes leave a hole in the word, and as a rule idle bytes beside the data or the parity.
        const [before, behind] = [groups[0] === 'd' ? 0 : idleAfter(endOf(data)), idleAfter(fit.parity.end)];
        for (const bytes of [0, ...upTo(LONGEST_SPARE)]) {
          const isShown = bytes === 0 || (bytes <= behind && bytes >= behind - MOST_PADDING);
          const cost = bytes === before ? 0 : isShown ? 2 : spareBits(bytes);
          this.add(fit, [...data, ...hole(bytes), fit.parity], rarity + cost);
        }
        for (const spare of this.hiddenSpares(fit))
          this.addEitherWay(
            { ...fit, spare },
            rarity + RARITY.hiddenPlace + spareBits(bitLength([spare]) / 8),
          );
      }
    }
  }

  /** Constant spare bytes that were scrambled before the ECC are part of the word, but do not show where. */
  private hiddenSpares({ sector: { data, count }, parity, end, bits }: Fit): Range[] {
    const { keyOnly } = this.site.survey;
    if (keyOnly.length === 0 || bits + RARITY.hiddenPlace + spareBits(1) > this.mostBits) return [];
    const paddings = [0, ...upTo(MOST_PADDING)].map((bytes) => 8 * bytes);
    const padded = [parity.end, end, oobOf(this.site).start].flatMap((bit) =>
      paddings.map((padding) => ((bit + 7) & ~7) + padding),
    );
    return upTo(USUAL_SPARE)
      .flatMap((bytes) => [
        ...[endOf(data), ...padded].map((start) => bytesFrom(start, bytes)),
        ...[data[0].start, parity.start & ~7].map((start) => bytesFrom(start - 8 * bytes, bytes)),
        ...paddings.map((padding) => bytesFrom((parity.start & ~7) - padding - 8 * bytes * count, bytes)),
      ])
      .filter((run) => keyOnly.some(({ start, end }) => start <= run.start && run.end <= end));
  }

  private withSpare(sector: Sector): void {
    for (const { groups, rarity } of ARRANGEMENTS.withSpare) {
      // What the last spare run has on top matters only if it moves the first parity.
      const movesParity = groups[groups.length - 1] === 'p';
      const isTogether = groups.some((group) => group.includes('s') && group.includes('p'));
      for (const bytes of [0, ...upTo(USUAL_SPARE)]) {
        const tryWith = (odd: Partial<Spares>, cost: number) => {
          const own = { ...sector, bits: sector.bits + rarity + spareBits(bytes) + cost };
          if (!this.fitter.isWithinReach(own.bits)) return;
          for (const fit of this.fitter.fits(
            own,
            groups,
            { ...regular(bytes), ...odd },
            cost === 0 && isTogether,
          ))
            this.addEitherWay(fit);
        };
        if (bytes > 0) tryWith({}, 0);
        for (const odd of upTo(USUAL_SPARE)) {
          tryWith({ firstSpare: 8 * (bytes + odd) }, RARITY.oddLength + (odd % 2));
          if (movesParity && bytes > 0) tryWith({ lastExtra: 8 * odd }, RARITY.oddLength + (odd % 2));
        }
      }
    }
  }

  private addEitherWay(fit: Fit, bits = 0): void {
    const [{ data }, { spare, parity }] = [fit.sector, fit];
    const isBefore = spare.end <= data[0].start;
    if (!isBefore) this.add(fit, [...data, spare, parity], bits);
    if (isBefore || (spare.start >= oobOf(this.site).start && endOf(data) <= oobOf(this.site).start))
      this.add(fit, [spare, ...data, parity], bits + (isBefore ? 0 : RARITY.spareFirst));
  }

  private add(fit: Fit, parts: readonly MessagePart[], ownBits = 0): void {
    const [{ m, capacity }, { strength }] = [fit.sector.family, fit];
    const bits = fit.bits + ownBits;
    if (bits >= this.mostBits || bitLength(parts) >= capacity) return;
    const word = wordOf(parts);
    // Pieces that only carry each other on have one degree for bit 0.
    const key = word.reduce(
      (text, { start, zero }, i) =>
        word[i - 1]?.zero === zero ? text : `${text} ${word[i - 1]?.end} ${start} ${zero}`,
      `${m}`,
    );
    if (bits < (this.guesses.get(key)?.bits ?? Infinity))
      this.guesses.set(key, { word, message: parts.slice(0, -1), m, strength, bits });
  }
}

/** The likeliest first. Each further bit brings about half as many again. */
export function guessesAt(site: Site, families: readonly Family[], mostBits: number): Guess[] {
  const guesser = new Guesser(site, mostBits);
  for (const step of stepsOf(site, STEPS)) guesser.tryStep(step, families);
  return [...guesser.guesses.values()].sort((a, b) => a.bits - b.bits);
}
