import { firstIndexWhere } from '../../input/gaps';
import { cutRun, type Run } from '../../volume';

/** Bytes of a file from `start` on. `order` is the place in the log of the record that wrote them. */
export interface Piece {
  readonly start: number;
  readonly run: Run;
  readonly order: number;
}

const endOf = ({ start, run }: Piece) => start + run.length;

function part(piece: Piece, start: number, end: number): Piece {
  return { ...piece, start, run: cutRun(piece.run, start - piece.start, end - start) };
}

/** Joins it to the last run, if it only goes on from there. */
export function appendRun(runs: Run[], run: Run): void {
  const last = runs.at(-1);
  const goesOn =
    last?.kind === 'copied' && run.kind === 'copied'
      ? last.offset + last.length === run.offset && !last.checksum && !run.checksum
      : last?.kind === 'hole' && run.kind === 'hole';
  if (last && goesOn) runs[runs.length - 1] = { ...last, length: last.length + run.length };
  else runs.push(run);
}

/** A file in a log-structured file system, where each write covers what was there before. */
export class Overlay {
  /** In ascending order. They do not overlap. */
  private readonly pieces: Piece[] = [];

  write(piece: Piece): void {
    const last = this.pieces.at(-1);
    if (piece.run.length === 0) return;
    if (!last || endOf(last) <= piece.start) this.pieces.push(piece);
    else this.replace(piece.start, endOf(piece), [piece]);
  }

  truncate(size: number): void {
    this.replace(size, Infinity, []);
  }

  /** The first and the last record that the file's first `size` bytes come from. */
  span(size: number): { oldest: number; newest: number } {
    let [oldest, newest] = [Infinity, -Infinity];
    for (const { start, order } of this.pieces) {
      if (start < size) [oldest, newest] = [Math.min(oldest, order), Math.max(newest, order)];
    }
    return { oldest, newest };
  }

  /** `gap` says what bytes are that no record wrote. */
  runs(size: number, gap: (start: number, end: number) => Run): Run[] {
    const runs: Run[] = [];
    let at = 0;
    for (const { start, run } of this.pieces) {
      if (start >= size) break;
      if (start > at) runs.push(gap(at, start));
      at = Math.min(size, start + run.length);
      appendRun(runs, cutRun(run, 0, at - start));
    }
    if (at < size) runs.push(gap(at, size));
    // A copy has no room to spare, and there may be 100,000 of them.
    return runs.slice();
  }

  private replace(start: number, end: number, added: Piece[]): void {
    const { pieces } = this;
    const first = firstIndexWhere(pieces, (piece) => endOf(piece) > start);
    const past = firstIndexWhere(pieces, (piece) => piece.start >= end);
    const [head, tail] = first < past ? [pieces[first], pieces[past - 1]] : [];
    if (head && head.start < start) added.unshift(part(head, head.start, start));
    if (tail && endOf(tail) > end) added.push(part(tail, end, endOf(tail)));
    pieces.splice(first, past - first, ...added);
  }
}
