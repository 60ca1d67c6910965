/** Decides whether the shifts that a repeat gave could join its parts into one codeword. Most are chance. */
import type { Field } from '../../../ecc/field';
import { highestDegree, lowestDegree, shifted, type Word } from './word';

/** A part may run this far into constant bytes that are not its own. */
const LONGEST_OVERSHOOT = 8 * 8;

/** The orders of the run (0) and the parts, highest degree first. A lone part is data, so the run follows it. */
const ORDERS = [
  [],
  [[1, 0]],
  [
    [1, 2, 0],
    [1, 0, 2],
    [2, 1, 0],
    [0, 1, 2],
    [2, 0, 1],
    [0, 2, 1],
  ],
];

// This runs for every repeat, so it allocates nothing until the shifts fit.
const lows = new Int32Array(3);
const lengths = new Int32Array(3);

/** The constant bits between two members. They are whole bytes, less any padding before the parity. */
function holeBetween(
  { m, order }: Field,
  longestHole: number,
  upper: number,
  lower: number,
): number | undefined {
  const distance = lows[upper] - lows[lower] - lengths[lower] + LONGEST_OVERSHOOT;
  const hole = ((distance + 32 * order) % order) - LONGEST_OVERSHOOT;
  if (hole > longestHole) return undefined;
  return (hole & 7) === 0 || hole >> 3 === -1 || (lengths[lower] - (-hole & 7)) % m === 0 ? hole : undefined;
}

/** The word of the run `[start, end)` and the parts, where these are multiplied by β to their shifts. */
export function joinParts(
  field: Field,
  { parts, longestHole }: { parts: readonly Word[]; longestHole: number },
  firstShift: number,
  secondShift: number,
  start: number,
  end: number,
): Word | undefined {
  lows[0] = 1 - end;
  lengths[0] = end - start;
  for (let i = 0; i < parts.length; i++) {
    const low = lowestDegree(parts[i][parts[i].length - 1]);
    lows[i + 1] = low + (i === 0 ? firstShift : secondShift);
    lengths[i + 1] = highestDegree(parts[i][0]) - low + 1;
  }
  for (const order of ORDERS[parts.length]) {
    const upperHole = holeBetween(field, longestHole, order[0], order[1]);
    if (upperHole === undefined) continue;
    const lowerHole = order.length === 3 ? holeBetween(field, longestHole, order[1], order[2]) : 0;
    if (lowerHole === undefined) continue;
    if (parts.some((part) => part.some((piece) => piece.start < end && start < piece.end))) return undefined;

    const members = [[{ start, end, zero: 0 }], ...parts];
    const holes = [upperHole, lowerHole, 0];
    let top = 0;
    const word = order.flatMap((member, place) => {
      const pieces = shifted(members[member], top - highestDegree(members[member][0]));
      top -= lengths[member] + holes[place];
      return pieces;
    });
    return -top <= field.order + 7 ? word : undefined;
  }
  return undefined;
}
