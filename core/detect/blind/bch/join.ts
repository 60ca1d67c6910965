/** Decides whether runs, at the shifts that make their values cancel, could form one codeword. Chance rarely does. */
import type { Field } from '../../../codes/field';
import { areDisjoint, bitLength } from '../../../layout/ranges';
import { overheadOf, type Site } from '../../sample/site';
import { highestDegree, lowestDegree, shifted, type Word } from '../../bch/word';

/** A word, multiplied by β to its shift. */
interface Member {
  readonly word: Word;
  readonly shift: number;
}

/** A part may run this far into constant bytes that are not its own. */
const LONGEST_OVERSHOOT = 8 * 8;

/** Up to this strength, a generator has m·t bits. */
const FULL_STRENGTHS = 64;

/** In bytes. Some controllers pad a message with bytes that they do not store. */
const LONGEST_HOLE = 96;
const UNSTORED_PADDING = 24;

/** The most constant bits between two members of a codeword that has this part. */
export function longestHole(site: Site, part: Word): number {
  const { stored, leastVarying } = overheadOf(site, Math.max(512, bitLength(part) / 8));
  return 8 * Math.min(LONGEST_HOLE, stored - Math.max(0, leastVarying) + UNSTORED_PADDING);
}

/** The orders of the run that ends on parity (0), the part (1) and a spare run (2), highest degree first. */
const ORDERS = {
  lone: [[1, 0]],
  withSpare: [
    [1, 2, 0],
    [2, 1, 0],
  ],
};

const topOf = ({ word, shift }: Member) => highestDegree(word[0]) + shift;
const bottomOf = ({ word, shift }: Member) => lowestDegree(word[word.length - 1]) + shift;
const lengthOf = (member: Member) => topOf(member) - bottomOf(member) + 1;

/** The constant bits between two members. They are whole bytes, less any padding before the parity. */
function holeBetween({ m, order }: Field, upper: Member, lower: Member): number {
  const distance = (bottomOf(upper) - topOf(lower) - 1 + LONGEST_OVERSHOOT) % order;
  const hole = ((distance + order) % order) - LONGEST_OVERSHOOT;
  const parityBits = lengthOf(lower) - (-hole & 7);
  const isWhole =
    (hole & 7) === 0 || hole >> 3 === -1 || parityBits % m === 0 || parityBits > m * FULL_STRENGTHS;
  return isWhole ? hole : Infinity;
}

export function joinParts(field: Field, members: readonly Member[], mostHoleBits: number): Word | undefined {
  const all = members.flatMap(({ word }) => word);
  if (!areDisjoint(all)) return undefined;
  for (const order of members.length === 2 ? ORDERS.lone : ORDERS.withSpare) {
    const inOrder = order.map((index) => members[index]);
    const holes = inOrder.map((upper, i) => (inOrder[i + 1] ? holeBetween(field, upper, inOrder[i + 1]) : 0));
    if (holes.some((hole) => hole > mostHoleBits)) continue;
    let top = 0;
    const word = inOrder.flatMap((member, i) => {
      const pieces = shifted(member.word, top - highestDegree(member.word[0]));
      top -= lengthOf(member) + holes[i];
      return pieces;
    });
    return -top <= field.order + 7 ? word : undefined;
  }
  return undefined;
}
