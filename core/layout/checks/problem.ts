export interface Fault {
  /** The fields and indexes that lead to the value at fault, such as `['codewords', 0, 'parity']`. */
  readonly path: readonly (string | number)[];
  readonly message: string;
}

/** Its path starts in its partition, or else in its layout, or else in the config. */
export interface Problem extends Fault {
  /**
   * An `error` cannot be decoded at all. `incomplete` is half-painted: it can be decoded, with the codewords
   * concerned unchecked, but not exported. A `warning` stops nothing.
   */
  readonly severity: 'error' | 'incomplete' | 'warning';
  readonly layout?: string;
  readonly partition?: string;
}

/** The index of the codeword at fault, if it is one. */
export function codewordOf({ path: [field, index] }: Fault): number | undefined {
  return field === 'codewords' && typeof index === 'number' ? index : undefined;
}

export function isWithin(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

export function outOfBounds(label: string, value: number, least: number, most: number): string {
  return `The ${label} is ${value}; it must be a whole number from ${least} ${most === Infinity ? 'up' : `to ${most}`}.`;
}

export function firstRepeated(items: readonly { name: string }[]): string | undefined {
  const seen = new Set<string>();
  return items.find(({ name }) => seen.size === seen.add(name).size)?.name;
}

/** "12 bytes", or "100 bits" where that is not whole bytes. */
export function describeLength(bits: number): string {
  const [count, unit] = bits % 8 === 0 ? [bits / 8, 'byte'] : [bits, 'bit'];
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}
