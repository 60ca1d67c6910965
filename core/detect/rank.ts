/** Puts layouts in order by their evidence on one sample of pages. */
import { popCount } from '../binary/bits';
import type { Geometry, Layout } from '../layout/model';
import { bitLength, byteRange, intersect, joinAdjacent } from '../layout/ranges';
import { measureEvidence, type Evidence, type SamplePage } from './evidence';

/** What a controller's preset takes, as on the command line. */
export interface PresetParameters extends Partial<Geometry> {
  /** Such as `bch8`, `bch24/1024`, `rs4`, `hamming` or `max`. */
  readonly ecc?: string;
  readonly busWidth?: number;
  readonly variant?: string;
  /** The spare size that the driver takes the chip to have, if that is less than the dump's. */
  readonly usedOob?: number;
}

export interface Trial {
  readonly layout: Layout;
  readonly evidence: Evidence;
  /** 1 if the layout's marker reads FF on the written pages, -1 if it does not, and 0 without a marker. */
  readonly markerFit: number;
}

/** Below this many bits against chance, what decoded may be luck. */
const CREDIBLE_BITS = 24;
/** Merits this close count as equal, since a weak code passes some ruined codewords that a strong one fails. */
const TOLERANCE = 0.94;
/** Bad blocks may hold written pages too. */
const MARKER_SHARE = 0.8;

export function isCredible({ certainty, decoded }: Evidence): boolean {
  return decoded > 0 && certainty >= CREDIBLE_BITS;
}

function markerFit({ marker, geometry, user, swaps }: Layout, pages: readonly SamplePage[]): number {
  const isBlank = (offset: number) =>
    pages.filter(({ bytes }) => popCount(bytes[offset]) >= 7).length >= MARKER_SHARE * pages.length;
  // A lone FF column amid the data, just where the factory marks, is a byte that was swapped aside.
  const factory = geometry.pageSize;
  const takenForData = swaps.length === 0 && intersect([byteRange(factory, factory + 1)], user).length > 0;
  if (takenForData && isBlank(factory) && !isBlank(factory - 1)) return -1;
  if (!marker) return 0;
  return isBlank(marker.offset) ? 1 : -1;
}

export function tryLayout(layout: Layout, pages: readonly SamplePage[]): Trial {
  return { layout, evidence: measureEvidence(layout, pages), markerFit: markerFit(layout, pages) };
}

/** The user data that is vouched for. Squaring the score makes failures cost more than reach gains. */
export function merit({ evidence, layout }: Trial): number {
  const { score, protectedUserBytes } = evidence;
  const reach = Math.max(1, protectedUserBytes) / layout.geometry.pageSize;
  return isCredible(evidence) ? score ** 2 * reach : 0;
}

/**
 * Whether a search could not do better on these pages. A format that uses only part of the page must leave
 * the rest constant, unless a scrambler's key vouches for it too.
 */
export function explainsPage({ layout, evidence }: Trial): boolean {
  const userBytes = bitLength(layout.user) / 8;
  const wholePage =
    userBytes >= layout.geometry.pageSize ||
    evidence.unexplained.length === 0 ||
    layout.scrambler !== undefined;
  return evidence.proven && evidence.protectedUserBytes === userBytes && wholePage;
}

const unseenCodewords = ({ evidence }: Trial) =>
  evidence.perCodeword.filter(({ decoded }) => decoded === 0).length;

/** Between equal merits: a marker that holds, more of the page explained, less left unseen, fewer corrections. */
function compareEquals(a: Trial, b: Trial): number {
  return (
    b.markerFit - a.markerFit ||
    b.evidence.protectedBytes - a.evidence.protectedBytes ||
    Math.round(b.evidence.certainty - a.evidence.certainty) ||
    unseenCodewords(a) - unseenCodewords(b)
  );
}

/** Best first. Trials that nothing tells apart keep their order. */
export function rankTrials<T extends Trial>(trials: readonly T[]): T[] {
  const ranked: T[] = [];
  let rest = trials.filter((trial) => merit(trial) > 0);
  while (rest.length > 0) {
    const bar = TOLERANCE * Math.max(...rest.map(merit));
    ranked.push(...rest.filter((trial) => merit(trial) >= bar).sort(compareEquals));
    rest = rest.filter((trial) => merit(trial) < bar);
  }
  return [...ranked, ...trials.filter((trial) => merit(trial) === 0)];
}

function exportAlike(a: Layout, b: Layout): boolean {
  const output = ({ user, swaps, scrambler }: Layout) =>
    JSON.stringify([joinAdjacent(user), swaps, scrambler?.stage]);
  return output(a) === output(b);
}

/** Whether two trials would export different bytes, although the sample cannot tell them apart. */
export function areRivals(a: Trial, b: Trial): boolean {
  return merit(b) >= TOLERANCE * merit(a) && compareEquals(a, b) === 0 && !exportAlike(a.layout, b.layout);
}
