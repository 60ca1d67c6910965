/** Turns a match, whose edges hold only for the few pages it was found on, into exactly one codeword. */
import { bchParityBits } from '../../../codes/bch';
import { maxMessageBits } from '../../../codes/codes';
import type { BchCode, MessagePart, Range } from '../../../layout/model';
import { bitLength, intersect, joinAdjacent, sliceStream, union } from '../../../layout/ranges';
import { hole, rangesOf, type Draft } from '../../sample/draft';
import { isOpen, pageBits, stepOf, upTo, type Site } from '../../sample/site';
import { codeOf } from './identify';
import type { Root } from '../../bch/root';
import {
  hasRoot,
  highestDegree,
  lowestDegree,
  PrefixSums,
  type Match,
  type Piece,
  type Word,
} from '../../bch/word';

/** How far an edge is moved, in bits, to see whether more pages then agree. */
const NUDGES = [1, 2, 3, 4, 5, 6, 7, 8, 16, 24, 32, 48, 64].flatMap((bits) => [bits, -bits]);
/** With fewer clean pages, the parity's last bits may be the same in all by chance. */
const PAGES_TO_TRUST_THE_END = 12;
/** In bytes, with its parity. */
const LONGEST_SERVICE_AREA = 64;

export function polish(alpha: Root, match: Match, site: Site): Draft | undefined {
  const first = firstCodeword(alpha, withoutServiceArea(alpha, match));
  // Service bytes that few pages use show only once all clean pages are in.
  const nudged = first && withoutServiceArea(alpha, withBestEdges(alpha, { ...match, word: first }, site));
  const word = nudged && firstCodeword(alpha, nudged);
  if (!word) return undefined;
  const code = codeOf(alpha, { word, clean: nudged.clean });
  if (code.t === 0) return undefined;
  const draft = draftOf(withNaturalEnd(word, code, nudged.clean), code, nudged.clean, site);
  return draft && isOpen(site, rangesOf(draft)) ? draft : undefined;
}

/** Service bytes with a weak parity of their own, and the sector behind them, pass for one codeword of that weak code. */
function withoutServiceArea(alpha: Root, { word, clean }: Match): Match {
  const [first] = word;
  const roots = [alpha, alpha.power(3)];
  const start = first.start & ~7;
  const end = upTo(LONGEST_SERVICE_AREA)
    .map((bytes) => start + 8 * bytes)
    .filter((bit) => bit < first.end && upTo(8).some((back) => !isConstant(clean, bit - back)))
    .find((bit) => roots.every((root) => hasRoot(root, [{ ...first, end: bit }], clean)));
  return { word: end === undefined ? word : word.with(0, { ...first, start: end }), clean };
}

function isConstant(pages: readonly Uint8Array[], bit: number): boolean {
  return pages.every((page) => ((page[bit >> 3] ^ pages[0][bit >> 3]) & (0x80 >> (bit & 7))) === 0);
}

/**
 * Codewords back to back, or one followed by constant bits, also have the generator's roots. The first ends
 * where the sum so far is first zero in all differences.
 */
function firstCodeword(alpha: Root, { word, clean }: Match): Word | undefined {
  const [reference, ...others] = clean.slice(0, 24);
  const sums = new Uint16Array(others.length);
  let nonzero = 0;
  for (const [index, piece] of word.entries()) {
    for (let bit = piece.start; bit < piece.end; bit++) {
      const term = alpha.exp[alpha.logOfPower(piece.zero - bit)];
      const before = nonzero;
      for (let i = 0; i < others.length; i++) {
        if (((others[i][bit >> 3] ^ reference[bit >> 3]) & (0x80 >> (bit & 7))) === 0) continue;
        nonzero += sums[i] === 0 ? 1 : sums[i] === term ? -1 : 0;
        sums[i] ^= term;
      }
      const isLongEnough = highestDegree(word[0]) - (piece.zero - bit) >= 8 * 16;
      if (before > 0 && nonzero === 0 && isLongEnough)
        return [...word.slice(0, index), { ...piece, end: bit + 1 }];
    }
  }
  return undefined;
}

function withBestEdges(alpha: Root, match: Match, site: Site): Match {
  const reference = match.clean[0];
  const size = pageBits(site);
  const reach = union(
    match.word.map(({ start, end }) => ({
      start: Math.max(0, start - 256) & ~7,
      end: Math.min(size, (end + 263) & ~7),
    })),
  );
  const others = site.survey.pages.filter((page) => page !== reference);
  const differences = others.map((page) => new PrefixSums(size / 8).fill(alpha, reference, page, reach));
  const cleanIn = (word: Word) => others.filter((_, i) => differences[i].valueOf(word) === 0);

  let { word } = match;
  let clean = cleanIn(word);
  for (let round = 0; round < 2; round++) {
    for (const index of word.keys()) {
      for (const side of ['start', 'end'] as const) {
        const piece = word[index];
        for (const bits of NUDGES) {
          const moved = { ...piece, [side]: piece[side] + bits };
          if (moved.start < 0 || moved.end > size || moved.start >= moved.end) continue;
          const trial = cleanIn(word.with(index, moved));
          // One more page in many tries can be chance, but not if it keeps all the others.
          const gains = trial.length > clean.length && clean.every((page) => trial.includes(page));
          if (gains) [word, clean] = [word.with(index, moved), trial];
        }
      }
    }
  }
  const witnesses = new Set([0]);
  const distinct = clean.filter((page) => {
    const witness = differences[others.indexOf(page)].witnessOf(word);
    return !witnesses.has(witness) && witnesses.add(witness);
  });
  return { word, clean: [reference, ...distinct] };
}

/** The parity is taken to start or end on a byte, if constant bits allow that. */
function withNaturalEnd(word: Word, code: BchCode, clean: readonly Uint8Array[]): Word {
  const last = word[word.length - 1];
  if (clean.length >= PAGES_TO_TRUST_THE_END) return word;
  for (let end = last.end; end < last.end + 3; end++) {
    if (end % 8 === 0 || (end - bchParityBits(code)) % 8 === 0) return word.with(-1, { ...last, end });
    if (!isConstant(clean, end)) break;
  }
  return word;
}

/** Makes each hole whole bytes, by trading constant bits at the edges of the pieces around it. */
function withWholeHoles(word: Word, clean: readonly Uint8Array[], parityTop: number): Piece[] | undefined {
  const pieces = [...word];
  for (let i = 1; i < pieces.length; i++) {
    let [{ end }, { start }] = [pieces[i - 1], pieces[i]];
    const gap = () => pieces[i - 1].zero - end - (pieces[i].zero - start);
    while (gap() > 0 && pieces[i].zero - start < parityTop) start--;
    const padding = -gap() & 7;
    const isPadded =
      pieces[i].zero - start - padding >= Math.min(parityTop, gap() < 0 ? -Infinity : parityTop) &&
      Array.from({ length: padding }, (_, k) => start + k).every((bit) => isConstant(clean, bit));
    if (isPadded) start += padding;
    while (gap() < 0 && isConstant(clean, end - 1)) end--;
    while (gap() < 0 && isConstant(clean, start)) start++;
    if (gap() < 0) return undefined;
    while (gap() % 8 !== 0 && end % 8 !== 0) end++;
    start -= gap() % 8;
    pieces[i - 1] = { ...pieces[i - 1], end };
    pieces[i] = { ...pieces[i], start };
  }
  return pieces.every(({ start, end }) => start >= 0 && start < end) ? pieces : undefined;
}

/** Whether constant bytes are out of step with the page only because they adjoin a parity that starts inside a byte. */
function isStray({ start, end }: Range, clean: readonly Uint8Array[]): boolean {
  return (
    start % 8 !== 0 &&
    (end - start) % 8 === 0 &&
    upTo(end - start).every((bit) => isConstant(clean, end - bit))
  );
}

export function draftOf(
  word: Word,
  code: BchCode,
  clean: readonly Uint8Array[],
  site: Site,
): Draft | undefined {
  const length = bchParityBits(code);
  const pieces = withWholeHoles(word, clean, lowestDegree(word[word.length - 1]) + length - 1);
  if (!pieces) return undefined;

  // A probe may have begun in the padding before a sector. Constant bytes that the mask needs come back later.
  let { start } = pieces[0];
  const messageBits = bitLength(pieces) - length;
  const surplus = (pieces[0].end - start) % (8 * 128) === 0 ? 0 : messageBits - 8 * stepOf(messageBits);
  const firstVarying = intersect([pieces[0]], site.survey.varying).at(0)?.start ?? start;
  // Spare bytes that some pages use vary, but not in the pages that are clean.
  const isIdle = (from: number) =>
    from < firstVarying || upTo(8).every((bit) => isConstant(clean, from + bit - 1));
  for (let left = surplus; start % 8 === 0 && left >= 8 && isIdle(start); left -= 8) start += 8;

  // A message starts on a byte, or right after the codeword before it.
  while (start % 8 !== 0 && isConstant(clean, start - 1) && isOpen(site, [{ start: start - 1, end: start }]))
    start--;
  // After packed parity, its bytes are out of step with the page's.
  const inStep = start - (-(messageBits + pieces[0].start - start) & 7);
  const before = Math.max(0, ...site.claimed.map(({ end }) => (end <= inStep ? end : 0)));
  if (before % 8 !== 0 && (inStep - before) % 8 === 0 && inStep - before <= 8 * 64) start = inStep;
  // What then makes no whole byte is the padding of the codeword before.
  const odd = (messageBits + pieces[0].start - start) & 7;
  if (start % 8 !== 0 && upTo(odd).every((bit) => isConstant(clean, start + bit - 1))) start += odd;
  pieces[0] = { ...pieces[0], start };

  // Runs of pieces without a hole between them. The last holds the parity.
  const parts: MessagePart[] = [];
  let run: Range[] = [];
  for (const [i, piece] of pieces.entries()) {
    const gap = i === 0 ? 0 : lowestDegree(pieces[i - 1]) - highestDegree(piece) - 1;
    const between = { start: piece.start - gap, end: piece.start };
    // A hole that just fills the space between two pieces is that space.
    if (gap > 0 && between.start === pieces[i - 1].end && isOpen(site, [between])) run.push(between);
    else if (gap > 0) parts.push(...joinAdjacent(run.splice(0)), ...hole(gap / 8));
    run.push({ start: piece.start, end: piece.end });
  }
  run = joinAdjacent(run);
  const rest = bitLength(run) - length;
  const message = [
    ...parts,
    ...sliceStream(run, 0, rest).flatMap((range, i) =>
      (i > 0 || parts.length > 0) && isStray(range, clean) ? hole(bitLength([range]) / 8) : [range],
    ),
  ];
  const fits = rest >= 0 && bitLength(message) >= 8 && bitLength(message) <= maxMessageBits(code);
  return fits ? { code, message, parity: sliceStream(run, rest) } : undefined;
}
