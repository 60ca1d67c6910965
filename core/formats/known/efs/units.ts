/**
 * EFS's erase units. Extents' bytes ("text") grow from a unit's start, and their headers from its end:
 *
 *     | unit info | logical number | text … →        ← … header 2 | header 1 | header 0 |
 */
import { BYTE_ORDERS, type ByteOrder, hasSignature, uint16At } from '../../../binary/bytes';
import { Malformed } from '../../../binary/malformed';
import { arrayOf, chars, padding, type Parsed, struct, u16, u32, u8 } from '../../../binary/struct';
import type { Extent, Volume } from '../../../volume';
import { soundBytes } from '../../model/records';

/** The size of `f3s_unit_info`, and a letter for the byte order. */
export const UNIT_MAGICS = ['\x10\0L\xff', '\0\x10B\xff'];
const UNIT_INFO = struct('f3s_unit_info', { opening: padding(4), unit_pow2: u16, reserve: u16 });
const UNIT_POW2 = { least: 10, most: 24 };
const UNIT_LOGI = struct('f3s_unit_logi', { struct_size: u16, logi: u16, age: u32 });

export const EXTPTR = struct('f3s_extptr', { logi_unit: u16, index: u16 });
const HEAD = struct('f3s_head', {
  status: arrayOf(u32, 3),
  ecc: padding(7),
  text_offset_hi: u8,
  text_offset_lo: u16,
  text_size: u16,
  next: EXTPTR.field,
  super: EXTPTR.field,
});
const BOOT = struct('f3s_boot', {
  revision: padding(4),
  sig: chars(8),
  unit_index: u16,
  unit_total: u16,
  unit_spare: u16,
  align_pow2: u16,
  root: EXTPTR.field,
});
const STATUS = { noWrite: 0x01, noNext: 0x02, noSuper: 0x04, condition: 0x70, type: 0x300 };
const CONDITION = { allocated: 0x30, deleted: 0x10 };
const TYPE = { xip: 0, system: 0x100 };
const INDEX = { logi: 1, boot: 2 };
const SYSTEM_POW2 = 2;

export type Pointer = Parsed<typeof EXTPTR>;

export interface Head {
  /** Of the header itself. */
  readonly place: Extent;
  /** Undefined unless it is written and in use. */
  readonly text?: Extent;
  readonly next?: Pointer;
  /** The extent that has taken its place. */
  readonly super?: Pointer;
}

export function unitInfoOf(stored: Uint8Array): { order: ByteOrder; unitBytes: number } | undefined {
  const order = BYTE_ORDERS[UNIT_MAGICS.findIndex((magic) => hasSignature(stored, 0, magic))];
  if (!order || uint16At(stored, UNIT_INFO.offsetOf('reserve'), order) !== 0xffff) return undefined;
  const { unit_pow2 } = UNIT_INFO.read(stored, 0, order);
  return unit_pow2 >= UNIT_POW2.least && unit_pow2 <= UNIT_POW2.most
    ? { order, unitBytes: 2 ** unit_pow2 }
    : undefined;
}

export class Units {
  readonly order: ByteOrder;
  readonly boot: Parsed<typeof BOOT>;
  readonly length: number;
  private readonly unitBytes: number;
  /** By logical number. A reclaim that was cut short leaves two units with one number. */
  private readonly units = new Map<number, { start: number; age: number }>();

  constructor(
    private readonly volume: Volume,
    opening: Uint8Array,
  ) {
    const info = unitInfoOf(opening);
    if (!info) throw new Malformed('Its first unit is damaged.');
    ({ order: this.order, unitBytes: this.unitBytes } = info);
    let boot: Parsed<typeof BOOT> | undefined;
    let end = volume.size;
    for (let start = 0; start < end; start += this.unitBytes) {
      const logi = this.systemText(start, INDEX.logi, UNIT_LOGI.size);
      if (!logi) continue;
      const { logi: number, age } = UNIT_LOGI.read(logi, 0, this.order);
      if (age >= (this.units.get(number)?.age ?? 0)) this.units.set(number, { start, age });
      const stored = boot ? undefined : this.systemText(start, INDEX.boot, BOOT.size);
      const found = stored && BOOT.read(stored, 0, this.order);
      if (found?.sig !== 'QSSL_F3S') continue;
      boot = found;
      end = Math.min(end, start + Math.max(1, boot.unit_total - boot.unit_index) * this.unitBytes);
    }
    if (!boot) throw new Malformed('Its boot record, which leads to its root, is lost.');
    [this.boot, this.length] = [boot, end];
  }

  /** Where a header should lie. Undefined if its unit is lost. */
  placeOf({ logi_unit, index }: Pointer): Extent | undefined {
    const unit = this.units.get(logi_unit);
    return unit && this.placeIn(unit.start, index);
  }

  /** Undefined for a header that is ruined, or that no chain should lead to. */
  headAt(place: Extent): Head | undefined {
    const stored = soundBytes(this.volume, place.offset, place.length);
    if (!stored) return undefined;
    const head = HEAD.read(stored, 0, this.order);
    const [a, b, c] = head.status;
    // The status is stored three times.
    const status = (a & b) | (a & c) | (b & c);
    const [condition, type] = [status & STATUS.condition, status & STATUS.type];
    if ((condition !== CONDITION.allocated && condition !== CONDITION.deleted) || type === TYPE.xip)
      return undefined;
    const alignment = 2 ** (type === TYPE.system ? SYSTEM_POW2 : (this.boot?.align_pow2 ?? 0));
    const within = (head.text_offset_hi * 0x10000 + head.text_offset_lo) * alignment;
    const hasText = condition === CONDITION.allocated && !(status & STATUS.noWrite) && head.text_size > 0;
    if (hasText && within + head.text_size > this.unitBytes) return undefined;
    const unitStart = place.offset - (place.offset % this.unitBytes);
    return {
      place,
      text: hasText ? { offset: unitStart + within, length: head.text_size } : undefined,
      next: status & STATUS.noNext ? undefined : head.next,
      super: status & STATUS.noSuper ? undefined : head.super,
    };
  }

  private placeIn(start: number, index: number): Extent | undefined {
    const within = this.unitBytes - (index + 1) * HEAD.size;
    return within > 0 ? { offset: start + within, length: HEAD.size } : undefined;
  }

  private systemText(start: number, index: number, length: number): Uint8Array | undefined {
    const place = this.placeIn(start, index);
    const text = place && this.headAt(place)?.text;
    return text && text.length >= length ? soundBytes(this.volume, text.offset, length) : undefined;
  }
}
