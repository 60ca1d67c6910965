import type { Layout } from '../model';

export interface Problem {
  /**
   * An `error` cannot be decoded at all. `incomplete` is half-painted: it can be decoded, with the codewords
   * concerned unchecked, but not exported. A `warning` stops nothing.
   */
  readonly severity: 'error' | 'incomplete' | 'warning';
  readonly field: keyof Layout | 'partitions';
  readonly message: string;
  readonly layout?: string;
  readonly partition?: string;
  /** Counted from 0; messages count from 1. */
  readonly codeword?: number;
  /** Which side of that codeword is at fault. */
  readonly part?: 'message' | 'parity' | 'code';
}

export function error(field: Problem['field'], message: string): Problem {
  return { severity: 'error', field, message };
}

export function isWithin(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

export function* expectWithin(
  field: Problem['field'],
  what: string,
  value: number,
  [least, most]: readonly [number, number],
): Generator<Problem> {
  if (!isWithin(value, least, most)) {
    yield error(field, `${what} is ${value}; it must be a whole number from ${least} to ${most}.`);
  }
}

/** "12 bytes", or "100 bits" where that is not whole bytes. */
export function describeLength(bits: number): string {
  const [count, unit] = bits % 8 === 0 ? [bits / 8, 'byte'] : [bits, 'bit'];
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}
