/** A spare field as a number. */
import { popCount } from '../../binary/bits';
import type { BlockNumber, Layout, SpareField } from '../../layout/model';

/** "Stored" is the number that the field's bytes spell, before it is inverted, masked and shifted. */
export class NumberField {
  /** What an unwritten field spells. */
  readonly blank: number;
  /** One more than its highest value. */
  readonly modulus: number;
  private readonly mask: number;
  private readonly shift: number;
  /** From the most significant byte down. */
  private readonly offsets: readonly number[];

  constructor(private readonly field: SpareField) {
    const offsets = field.ranges.flatMap(({ start, end }) =>
      Array.from({ length: (end - start) / 8 }, (_, i) => start / 8 + i),
    );
    this.offsets = field.byteOrder === 'big-endian' ? offsets : offsets.reverse();
    this.blank = 2 ** (8 * offsets.length) - 1;
    this.mask = ((field.mask ?? this.blank) & this.blank) >>> 0;
    this.shift = field.shift ?? 0;
    this.modulus = 2 ** (32 - Math.clz32(this.mask >>> this.shift));
  }

  /** `pageStart` is where the corrected raw page lies in `pages`. */
  storedIn(pages: Uint8Array, pageStart = 0): number {
    let stored = 0;
    for (const offset of this.offsets) stored = stored * 256 + pages[pageStart + offset];
    return stored;
  }

  valueOf(stored: number): number {
    return ((this.field.inverted ? ~stored : stored) & this.mask) >>> this.shift;
  }

  /** Bits outside the mask stay as on an erased page. */
  storedFor(value: number): number {
    const bits = this.field.inverted ? ~(value << this.shift) : value << this.shift;
    return ((bits & this.mask) | (this.blank & ~this.mask)) >>> 0;
  }

  write(page: Uint8Array, stored: number): void {
    this.offsets.forEach((offset, i) => (page[offset] = stored >>> (8 * (this.offsets.length - 1 - i))));
  }
}

export interface NumberFields {
  readonly rule: BlockNumber;
  readonly number: NumberField;
  /** The number's field, and its copy if it has one. */
  readonly copies: readonly NumberField[];
  readonly version?: NumberField;
}

/** Of a layout that `hasUsableNumbers`. */
export function numberFields({ blockNumber, spareFields }: Layout): NumberFields {
  const rule = blockNumber as BlockNumber;
  const [field, copy, version] = [rule.field, rule.copy, rule.version].map((name) =>
    spareFields.find((each) => each.name === name),
  );
  const number = new NumberField(field as SpareField);
  const copies = copy
    ? [number, new NumberField({ ...(field as SpareField), ranges: copy.ranges })]
    : [number];
  return { rule, number, copies, version: version && new NumberField(version) };
}

export const hasFixedBits = ({ fixedMask = 0, fixedBits = 0 }: BlockNumber, stored: number) =>
  ((stored ^ fixedBits) & fixedMask) === 0;

export const hasParity = ({ parityBit }: BlockNumber, stored: number) =>
  parityBit === undefined || popCount(stored) % 2 === 0;
