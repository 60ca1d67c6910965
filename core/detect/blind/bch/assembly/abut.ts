/**
 * A rough test of whether shifts could join three runs up, which `../join.ts` then settles. Unlike a further
 * difference, it needs no further page without flips.
 */
import { order, reduce } from './field';
import { Probe, Program, Run } from './program';
import { shiftOf } from './sums';

/** As in `../join.ts`. */
const LONGEST_OVERSHOOT = 64;
/** Keeps distances positive: no page has more bits. */
const ORDERS_AHEAD = 1024;

function bitAt(program: Program, place: i32): i32 {
  return load<i32>(program.bits + (place << 2));
}

/** The constant bits between a run's lowest degree and the degree above the next run, plus the overshoot. */
function holeBetween(bottom: i32, aboveTop: i32): i32 {
  return reduce(bottom - aboveTop + LONGEST_OVERSHOOT + ORDERS_AHEAD * order);
}

/** The upper hole lies within the message, and so is whole bytes. */
function areHolesShort(probe: Probe, upper: i32, lower: i32): bool {
  return (upper & 7) === 0 && max(upper, lower) <= probe.longestHole + LONGEST_OVERSHOOT;
}

export function abut(
  program: Program,
  probe: Probe,
  parity: Run,
  spare: Run,
  logPart: i32,
  logSpare: i32,
): bool {
  const aboveParity = 1 - bitAt(program, parity.from);
  const spareBottom = 1 - bitAt(program, spare.to) + shiftOf(logSpare);
  const aboveSpare = spareBottom + bitAt(program, spare.to) - bitAt(program, spare.from);
  const partBottom = shiftOf(logPart);
  const abovePart = partBottom + probe.partBits;
  return (
    areHolesShort(probe, holeBetween(partBottom, aboveSpare), holeBetween(spareBottom, aboveParity)) ||
    areHolesShort(probe, holeBetween(spareBottom, abovePart), holeBetween(partBottom, aboveParity))
  );
}
