/**
 * Settles what differences of pages cannot see: which constant bytes belong to each message, and the mask. Many
 * answers decode alike, so the aim is the plainest one that gives all codewords the same mask.
 */
import { setBits, xorInto } from '../../binary/bits';
import { maxMessageBits } from '../../codes/codes';
import type { MessagePart, Range } from '../../layout/model';
import { bitLength, intersect, isFill, joinAdjacent, storedRanges, subtract } from '../../layout/ranges';
import { agreementOn, computedParity, growsAtEnd, rangesOf, residual, type Draft } from '../sample/draft';
import { bytesFrom, endOf, upTo, USUAL_SPARE } from '../sample/site';
import { columnsWhere, type Survey } from '../sample/survey';
import { shapeOf } from './pattern';

interface Masking {
  readonly invertMessage: boolean;
  /** Over the parity's bits in their order, with the first of each byte on top. */
  readonly mask: 'zeros' | 'ones' | Uint8Array;
}

export interface Settled {
  readonly drafts: readonly Draft[];
  /** Absent if the codewords' masks differ. */
  readonly masking?: Masking;
}

const LONGEST_LEAD = 64;
const NAMED_MASKINGS: readonly Masking[] = [
  { invertMessage: false, mask: 'zeros' },
  { invertMessage: true, mask: 'ones' },
  { invertMessage: false, mask: 'ones' },
  { invertMessage: true, mask: 'zeros' },
];

type Message = readonly MessagePart[];

/** One way to fill a hole, given the ranges before and after it, and the parity. */
type Filling = (
  bytes: number,
  around: { before?: Range; after?: Range; parity: readonly Range[] },
) => MessagePart[] | undefined;

function fillings(idle: readonly Range[]): Filling[] {
  const isIdle = (range: Range) => bitLength(intersect([range], idle)) === range.end - range.start;
  const behind = (bit: number | undefined, bytes: number) =>
    bit !== undefined && isIdle(bytesFrom(bit, bytes)) ? [bytesFrom(bit, bytes)] : undefined;
  // Parity may start inside a byte, after padding or after spare bytes that are packed with it.
  const ahead = (range: Range | undefined, bytes: number, mayBePadded: boolean) =>
    range &&
    [...(mayBePadded ? [range.start & ~7] : []), range.start]
      .filter((end) => isIdle({ start: end - 8 * bytes, end: range.start }))
      .map((end) => [bytesFrom(end - 8 * bytes, bytes)])
      .at(0);
  const idleAfter = ({ end }: Range) => ((idle.find(({ start }) => start === end)?.end ?? end) - end) >> 3;
  const isInStep = (before?: Range) => (before?.end ?? 0) % 8 === 0;
  return [
    (bytes, { before, after }) => ahead(after, bytes, isInStep(before)),
    (bytes, { before }) => behind(before?.end, bytes),
    (bytes, { before, after }) => {
      const first = before ? Math.min(bytes, idleAfter(before)) : 0;
      const parts = [behind(before?.end, first), ahead(after, bytes - first, isInStep(before))];
      return parts[0] && parts[1] && [...parts[0], ...parts[1]];
    },
    (bytes, { parity }) => ahead(parity[0], bytes, true),
    (bytes, { parity }) => behind((endOf(parity) + 7) & ~7, bytes),
    (bytes) => [{ fill: 0xff, bytes }],
    (bytes) => [{ fill: 0, bytes }],
  ];
}

function tidy(parts: Message): MessagePart[] {
  const tidied: MessagePart[] = [];
  for (const part of parts) {
    const last = tidied.at(-1);
    if (isFill(part)) tidied.push(part);
    else if (last && !isFill(last)) tidied.splice(-1, 1, ...joinAdjacent([last, part]));
    else tidied.push(...joinAdjacent([part]));
  }
  return tidied;
}

/** A draft's messages with its holes filled, the plainest first. Like codewords are filled alike. */
function filledMessages(draft: Draft, alike: readonly Draft[], idle: readonly Range[]): Message[] {
  const fill = ({ message, parity }: Draft, index: number, filling: Filling) => {
    const [before, part, after] = [message[index - 1], message[index], message[index + 1] ?? parity[0]];
    const stored = (neighbour?: MessagePart) => neighbour && storedRanges([neighbour]).at(0);
    return isFill(part)
      ? filling(part.bytes, { before: stored(before), after: stored(after), parity })
      : undefined;
  };
  const messages = draft.message.reduce<Message[]>(
    (heads, part, index) => {
      const usable = fillings(idle).filter((filling) => alike.every((other) => fill(other, index, filling)));
      const ways = isFill(part) ? usable.map((filling) => fill(draft, index, filling) ?? []) : [[part]];
      return heads.flatMap((head) => ways.map((way) => [...head, ...way])).slice(0, 32);
    },
    [[]],
  );
  return [...new Map(messages.map(tidy).map((message) => [JSON.stringify(message), message])).values()];
}

/** A message with more or fewer constant bytes at its start. */
function withLeads(message: Message, idle: readonly Range[], varying: readonly Range[]): Message[] {
  const [first, ...rest] = message;
  if (isFill(first)) return [];
  const room = (first.start - (idle.find(({ end }) => end === first.start)?.start ?? first.start)) >> 3;
  const slack = ((intersect([first], varying).at(0)?.start ?? first.start) - first.start) >> 3;
  const from = (bytes: number) => [{ start: first.start - 8 * bytes, end: first.end }, ...rest];
  return [
    ...upTo(Math.min(room, LONGEST_LEAD)).map(from),
    ...upTo(Math.min(slack, LONGEST_LEAD)).map((bytes) => from(-bytes)),
    ...upTo(LONGEST_LEAD).map((bytes) => [{ fill: 0xff, bytes }, ...message]),
  ];
}

/** A message with constant bytes that leave no trace and lie apart from its start: at its other end, or by its parity. */
function withBytesApart(message: Message, draft: Draft, idle: readonly Range[]): Message[] {
  const isAtEnd = growsAtEnd(draft);
  const around = { parity: draft.parity, before: isAtEnd ? storedRanges(message).at(-1) : undefined };
  const ways = fillings(idle);
  return upTo(USUAL_SPARE)
    .flatMap((bytes) => ways.map((filling) => filling(bytes, around)))
    .filter((run) => run !== undefined)
    .map((run) => tidy(isAtEnd ? [...message, ...run] : [...run, ...message]));
}

/** The ways that one codeword could be, and the mask that each would need. */
class Options {
  private readonly masks = new Map<string, Uint8Array>();
  private readonly page: Uint8Array;
  private readonly erased: Uint8Array;
  readonly drafts: readonly Draft[];

  constructor(draft: Draft, all: readonly Draft[], idle: readonly Range[], survey: Survey) {
    // A flip in a constant byte does not count against a page until that byte joins the message.
    this.page = agreementOn(draft, survey.pages).clean[0].slice();
    for (const { start, end } of idle)
      this.page.set(survey.usual.subarray((start + 7) >> 3, end >> 3), (start + 7) >> 3);
    this.erased = new Uint8Array(this.page.length).fill(0xff);
    const filled = filledMessages(
      draft,
      all.filter((other) => shapeOf(other) === shapeOf(draft)),
      idle,
    );
    const led =
      draft.code.kind === 'hamming'
        ? []
        : filled.slice(0, 3).flatMap((message) => withLeads(message, idle, survey.varying));
    const apart = draft.code.kind === 'hamming' ? [] : withBytesApart(filled[0], draft, idle);
    // Data that falls just short of a sector begins with bytes that all sampled pages share.
    const stored = (message: Message) => bitLength(storedRanges(message)) / 8;
    const step = 2 ** Math.round(Math.log2(stored(filled[0])));
    const whole = stored(filled[0]) < step ? led.filter((message) => stored(message) === step) : [];
    this.drafts = [...whole, ...filled, ...(growsAtEnd(draft) ? [] : led), ...apart]
      .filter((message) => bitLength(message) <= maxMessageBits(draft.code))
      .map((message) => ({ ...draft, message }));
  }

  maskOf(index: number, invertMessage: boolean): Uint8Array {
    const key = `${index} ${invertMessage}`;
    let mask = this.masks.get(key);
    if (!mask) {
      mask = invertMessage ? this.maskOf(index, false).slice() : residual(this.drafts[index], this.page);
      if (invertMessage) xorInto(mask, computedParity(this.drafts[index], this.erased, 0xff));
      this.masks.set(key, mask);
    }
    return mask;
  }

  under({ invertMessage, mask }: Masking): Draft | undefined {
    const bits = bitLength(this.drafts[0].parity);
    const wanted = typeof mask === 'string' ? new Uint8Array(Math.ceil(bits / 8)) : mask;
    if (mask === 'ones') setBits(wanted, 0, bits, 'msb');
    const key = wanted.join();
    return this.drafts.find((_, index) => this.maskOf(index, invertMessage).join() === key);
  }
}

/** The bits that no codeword has so far, and that most pages leave alone. */
function idleBits(claimed: readonly Range[], { pages, usual }: Survey): Range[] {
  const isBusy = (column: number) =>
    pages.filter((page) => page[column] !== usual[column]).length > 0.4 * pages.length;
  // A byte that a codeword shares is taken to be constant in its other bits.
  const shared = claimed.map(({ start, end }) => ({ start: start & ~7, end: (end + 7) & ~7 }));
  const busy = subtract(columnsWhere(usual.length, isBusy), shared);
  return subtract([bytesFrom(0, usual.length)], [...claimed, ...busy]);
}

export function settleConstants(drafts: readonly Draft[], survey: Survey): Settled {
  const idle = idleBits(drafts.flatMap(rangesOf), survey);
  const options = drafts.map((draft) => new Options(draft, drafts, idle, survey));

  const models = new Set([options[options.length >> 1], options[0], options[options.length - 1]]);
  const fitted = [false, true].flatMap((invertMessage) =>
    [...models].map((model) => ({ invertMessage, mask: model.maskOf(0, invertMessage) })),
  );
  for (const masking of [...NAMED_MASKINGS, ...fitted]) {
    const settled: Draft[] = [];
    for (const option of options) {
      const draft = option.under(masking);
      if (!draft) break;
      settled.push(draft);
    }
    if (settled.length === drafts.length) return { drafts: settled, masking };
  }
  return { drafts: options.map((option) => option.drafts[0]) };
}
