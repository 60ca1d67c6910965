/** A stretch of a file, cut wherever its marking changes. */
import type { ListedEntry } from '../../../core/results/files';

export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly isDamaged: boolean;
  readonly isChosen: boolean;
}

type Stretch = Pick<Piece, 'start' | 'end'>;

export const isDamagedAt = ({ damaged }: Pick<ListedEntry, 'damaged'>, offset: number) =>
  damaged.some(([start, end]) => start <= offset && offset < end);

export function piecesOf(
  { start, end }: Stretch,
  entry: Pick<ListedEntry, 'damaged'>,
  chosen?: Stretch,
): Piece[] {
  const inner = [...entry.damaged.flat(), ...(chosen ? [chosen.start, chosen.end] : [])];
  const cuts = [...new Set([start, ...inner.filter((cut) => start < cut && cut < end), end])].sort(
    (a, b) => a - b,
  );
  return cuts.slice(1).map((cut, index) => ({
    start: cuts[index],
    end: cut,
    isDamaged: isDamagedAt(entry, cuts[index]),
    isChosen: chosen !== undefined && chosen.start <= cuts[index] && cut <= chosen.end,
  }));
}
