/** Finds the strengths under which a pattern of codewords fits a page. */
import type { Range } from '../../../layout/model';
import { generatorDegrees } from '../../bch/root';
import { endOf, type Site } from '../../sample/site';
import { LANDMARK_BITS, type Pattern, place, type Placement } from './arrangements';
import type { Terrain } from './terrain';

/** The codes over one field. */
export interface Family {
  readonly m: number;
  /** The parity's bits for each strength from 1 on. */
  readonly lengths: readonly number[];
  /** No codeword has as many bits. */
  readonly capacity: number;
}

export const bchFamily = (m: number): Family => ({ m, lengths: generatorDegrees(m), capacity: 2 ** m });

/** A first codeword's data, and how many codewords share the rest of the page. */
export interface Sector {
  readonly data: readonly Range[];
  readonly count: number;
  readonly family: Family;
  /** How unlikely it is, as a logarithm to base 2. */
  readonly bits: number;
}

export type Spares = Pick<Pattern, 'firstSpare' | 'spare' | 'lastExtra'>;

/** One way in which a sector's codeword fits the page. */
export interface Fit {
  readonly sector: Sector;
  readonly strength: number;
  readonly spare: Range;
  readonly parity: Range;
  /** Of the last codeword. */
  readonly end: number;
  readonly bits: number;
}

/** In bits, that the other codewords do not follow the first one's pattern. */
export const IRREGULAR_BITS = 7;
const PACKED_BITS = 1;
/** Room for a file system's tags behind the last codeword, in bits. */
const MOST_LEFT_OVER = 8 * 32;
/** Padding may lengthen a codeword by as much as so many strengths do. */
const PADDING_STRENGTHS = 4;

export class Fitter {
  constructor(
    private readonly site: Site,
    private readonly terrain: Terrain,
    private readonly mostBits: number,
  ) {}

  /** The most bytes that a codeword may have besides its data, of which the last may have less than the others. */
  room({ data }: Sector): number {
    const { pageSize, oobSize } = this.site.survey.geometry;
    const step = this.site.step ?? (endOf(data) - data[0].start) / 8;
    return Math.ceil((oobSize * step) / pageSize) + 2;
  }

  /** Whether so rare a layout could still be listed, if the padding of its first and last parity shows. */
  isWithinReach(bits: number): boolean {
    return bits - (this.terrain.paddings.size > 0 ? 2 * LANDMARK_BITS : 0) < this.mostBits;
  }

  /** `mayStandAlone` also takes a codeword that speaks for itself on an irregular page. */
  fits(sector: Sector, groups: readonly string[], spares: Spares, mayStandAlone = false): Fit[] {
    const { count, family } = sector;
    const { firstSpare, spare, lastExtra } = spares;
    const data = { start: sector.data[0].start, end: endOf(sector.data) };
    const gap =
      count > 1 && this.site.survey.gaps.length >= count && sector.data.length > 1
        ? sector.data[0].end
        : undefined;
    const longest = this.isWithinReach(sector.bits) ? 8 * this.room(sector) : 0;
    const found: Fit[] = [];
    for (let strength = 1; family.lengths[strength - 1] <= longest; strength++) {
      const parityBits = family.lengths[strength - 1];
      if (sector.bits >= this.mostBits && !this.terrain.paddings.has(-parityBits & 7)) continue;
      let leftOver = Infinity;
      for (const isPacked of parityBits % 8 === 0 ? [false] : [true, false]) {
        const pattern = { groups, data, gap, count, parityBits, isPacked, firstSpare, spare, lastExtra };
        const placed = place(this.terrain, pattern);
        if (!placed || (placed.leftOver < 0 && !mayStandAlone)) continue;
        leftOver = Math.min(leftOver, placed.leftOver);
        const bits = sector.bits + this.misfitOf(pattern, placed, mayStandAlone);
        if (bits >= this.mostBits) continue;
        const parity = { start: placed.parity, end: placed.parity + parityBits };
        const run = { start: placed.spare, end: placed.spare + firstSpare };
        found.push({ sector, strength, spare: run, parity, end: placed.end, bits });
      }
      if (leftOver === Infinity) break;
      // Each further strength lengthens every codeword as much as the first did, so those that fall short are skipped.
      const lacking = Math.floor((leftOver - MOST_LEFT_OVER) / count / family.lengths[0]);
      if (!mayStandAlone) strength += Math.max(0, lacking - PADDING_STRENGTHS);
    }
    return found;
  }

  /** A codeword speaks for itself if it is one run, or if constant bits show where its parity ends. */
  private misfitOf(
    { groups, parityBits, isPacked }: Pattern,
    placed: Placement,
    mayStandAlone: boolean,
  ): number {
    const end = placed.parity + parityBits;
    const speaks = groups[0] === 'dp' || groups[0] === 'dsp' || this.terrain.varyingIn(end, end + 1) === 0;
    const fillsPage = placed.leftOver >= 0 && placed.leftOver <= MOST_LEFT_OVER;
    const ofPage = Math.min(
      fillsPage ? placed.pageMisfit : Infinity,
      mayStandAlone && speaks ? IRREGULAR_BITS : Infinity,
    );
    return placed.ownMisfit + ofPage + (isPacked ? PACKED_BITS : 0);
  }
}
