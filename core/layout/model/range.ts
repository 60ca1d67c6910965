import { list, type Described } from '../../description';

/**
 * Bits `[start, end)` of a raw page. Bit 8b + k is the k-th bit of byte b in the layout's `parityOrder` for
 * parity ranges, and in its `messageOrder` for all others.
 */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Message bytes that the encoder supplies but the chip does not store. They are read like stored bytes. */
export interface Fill {
  readonly fill: number;
  readonly bytes: number;
}

export type MessagePart = Range | Fill;

/** `label` is for messages, as in "The parity range [0, 9] lies outside the page". */
export function rangeList(label: string): Described<readonly Range[]> {
  const range: Described<Range> = { kind: 'range', label };
  return list(range, { perRow: 4 });
}

export const MESSAGE_PART: Described<MessagePart> = { kind: 'range', label: 'protected', orFill: true };
