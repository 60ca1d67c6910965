/**
 * A scrambler's shift register starts afresh with each page, and blank content shows its state. Between two such
 * sightings it has either run on or restarted. The page is the folding that has a boundary at each restart, and at no
 * other place.
 */
import { rawPageSize } from '../../layout/layout';
import { spread, type Window } from '../sample/windows';
import { byteStep, findRegister, type Register, sighter, stepped } from '../scrambling/register';
import type { Folding } from './keyed';
import { LARGEST_RAW_SIZE } from './sizes';

const MOST_SPANS = 600;
/** Against boundaries that meet the restarts by chance: 15 bits for the number of foldings, and 15 to be sure. */
const LEAST_BITS = 30;
const TELLING_RESTARTS = 48;
/** Of the restarts. A ruined page has sightings that fit nothing. */
const MOST_MISFITS = 0.1;

/** Two sightings in a row, by their offsets in the file. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly restarts: boolean;
  /** The register's states on either side of a restart. */
  readonly states: readonly [number, number];
}

function spansIn(windows: readonly Window[], register: Register): Span[] {
  const [sight, next] = [sighter(register), byteStep(register, 'forward')];
  return windows.flatMap(({ offset, bytes }) =>
    sight(bytes)
      .sort((a, b) => a.offset - b.offset)
      .flatMap((b, i, all): Span[] => {
        const a = all[i - 1];
        if (!a || b.offset - a.offset > LARGEST_RAW_SIZE) return [];
        const restarts = stepped(next, a.state, b.offset - a.offset) !== b.state;
        return [{ from: offset + a.offset, to: offset + b.offset, restarts, states: [a.state, b.state] }];
      }),
  );
}

/** Flips cut blank content into many short spans, over all of which the register runs on. */
function joined(spans: readonly Span[]): Span[] {
  const runs: Span[] = [];
  for (const span of spans) {
    const last = runs.at(-1);
    if (last && !last.restarts && !span.restarts && last.to === span.from)
      runs[runs.length - 1] = { ...last, to: span.to };
    else runs.push(span);
  }
  return runs;
}

const crosses = ({ from, to }: Span, { shape, skip }: Folding) =>
  Math.floor((from - skip) / rawPageSize(shape)) !== Math.floor((to - skip) / rawPageSize(shape));

/** A register may also restart with each sector, from its page's seed. Only some neighbours then share a seed. */
function isSector(restarts: readonly Span[], { shape, skip }: Folding, register: Register): boolean {
  const [back, size] = [byteStep(register, 'back'), rawPageSize(shape)];
  const sharing = restarts.filter(
    ({ from, to, states: [a, b] }) =>
      stepped(back, a, (from - skip) % size) === stepped(back, b, (to - skip) % size),
  );
  return Math.min(sharing.length, restarts.length - sharing.length) > MOST_MISFITS * restarts.length;
}

/** The first of those that fit best, if its `opaque` content shows a register and one fits. */
export function foldingByRestarts(
  windows: readonly Window[],
  opaque: readonly Uint8Array[],
  listFoldings: () => readonly Folding[],
): Folding | undefined {
  const register = findRegister(opaque);
  if (!register) return undefined;
  const [spans, foldings] = [spread(joined(spansIn(windows, register)), MOST_SPANS), listFoldings()];
  const restarts = spans.filter((span) => span.restarts);
  const misfits = (folding: Folding) =>
    spans.filter((span) => span.restarts !== crosses(span, folding)).length;
  // A span that is as long as the page holds a boundary in any case.
  const bitsOf = (folding: Folding) =>
    restarts
      .filter((span) => crosses(span, folding))
      .reduce(
        (sum, { from, to }) => sum + Math.max(0, Math.log2(rawPageSize(folding.shape) / (to - from))),
        0,
      );
  const fitting = foldings.filter((folding) => misfits(folding) <= MOST_MISFITS * restarts.length);
  const bits = fitting.map(bitsOf);
  const best: Folding | undefined = fitting[bits.indexOf(Math.max(LEAST_BITS, ...bits))];
  return best && !isSector(spread(restarts, TELLING_RESTARTS), best, register) ? best : undefined;
}
