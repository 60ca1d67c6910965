/** Constant bytes at a message's start leave no trace, so a codeword amid like ones must take its start from them. */
import { bitLength, isFill } from '../../layout/ranges';
import { agreementOn, rangesOf, type Draft } from '../sample/draft';
import { bytesFrom, stepOf } from '../sample/site';
import { commonestValues } from '../sample/survey';
import { gather } from '../sample/words';
import { carryOn, hasRoomFor, shapeOf } from './pattern';

/** In bits. */
const FURTHEST_MOVE = 8 * 32;
/** In pages. A model that leaves constant bytes out gains those that have a flip there. */
const LEAST_GAIN = 3;
const STEADY_SHARE = 0.92;

/** The two after a codeword, the two before it, and those on either side. */
const NEIGHBOURS = [
  [2, 1],
  [-2, -1],
  [-1, 1],
];

function withStartOf(draft: Draft, model: Draft): Draft[] {
  const [[own], [wanted]] = [draft.message, model.message];
  if (isFill(own) || isFill(wanted)) return [];
  const move = wanted.start - own.start;
  const isNear = move !== 0 && Math.abs(move) <= FURTHEST_MOVE && wanted.start >= 0 && wanted.start < own.end;
  return isNear ? [{ ...draft, message: draft.message.with(0, { ...own, start: wanted.start }) }] : [];
}

/** Behind packed parity no column shows where constant bytes end. They come back if the mask needs them. */
function withoutConstantLead(draft: Draft, pages: readonly Uint8Array[]): Draft {
  const [first] = draft.message;
  if (
    isFill(first) ||
    first.start % 8 === 0 ||
    8 * stepOf(bitLength(draft.message)) > bitLength(draft.message) - 8
  )
    return draft;
  const { agreeing } = commonestValues(
    pages.map((page) => gather(page, [bytesFrom(first.start, 1)], 'msb')),
    1,
  );
  if (agreeing[0] < STEADY_SHARE * pages.length) return draft;
  return withoutConstantLead(
    { ...draft, message: draft.message.with(0, { ...first, start: first.start + 8 }) },
    pages,
  );
}

/** What two like neighbours suggest for a codeword that differs from them. */
function modelsFor(drafts: readonly Draft[], index: number): Draft[] {
  return NEIGHBOURS.flatMap(([from, to]) => {
    const [far, near] = [drafts[index + from], drafts[index + to]];
    const isPattern =
      far && near && shapeOf(near) === shapeOf(far) && shapeOf(near) !== shapeOf(drafts[index]);
    return isPattern ? [carryOn(far, near, to / (from - to))] : [];
  });
}

/**
 * A codeword that was found on blank data may even lack a gap, and gives way to a model that holds in more pages.
 * Otherwise the first stays as it is, since it often has more bytes in front.
 */
export function withRegularStarts(found: readonly Draft[], pages: readonly Uint8Array[]): Draft[] {
  const drafts = found.map((draft) => withoutConstantLead(draft, pages));
  return drafts.map((draft, i) => {
    const isFree = (guess: Draft) => hasRoomFor(guess, drafts, i, pages[0].length);
    const gain = (guess: Draft) => agreementOn(guess, pages).support - agreementOn(draft, pages).support;
    const models = modelsFor(drafts, i);
    const moved = i === 0 ? [] : models.flatMap((model) => withStartOf(draft, model));
    const leastGain = (model: Draft) =>
      i > 0 && bitLength(rangesOf(model)) > bitLength(rangesOf(draft)) ? 0 : LEAST_GAIN;
    return (
      models.find((model) => isFree(model) && gain(model) >= leastGain(model)) ??
      moved.find((guess) => isFree(guess) && gain(guess) >= 0) ??
      draft
    );
  });
}

/** Whether it is unclear where the bytes of some message begin. No code can tell. */
export function hasUnclearStart(codewords: readonly Pick<Draft, 'message'>[]): boolean {
  const lengths = codewords.map(({ message }) => bitLength(message));
  const startsInsideByte = codewords.some(
    ({ message: [first] }, i) => lengths[i] % 8 !== 0 && !isFill(first) && first.start % 8 !== 0,
  );
  return startsInsideByte || new Set(lengths.slice(1, -1)).size > 1;
}
