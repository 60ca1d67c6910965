/** Places in a page as people type and read them: `517`, `0x205`, or `517.4` for four bits into that byte. */
import type { Range } from '../../core/layout/model';
import { countOf, parseInteger } from '../ui/format';

export function formatBit(bit: number): string {
  return bit % 8 === 0 ? String(bit / 8) : `${Math.floor(bit / 8)}.${bit % 8}`;
}

export function formatRange({ start, end }: Range): string {
  return `[${formatBit(start)}, ${formatBit(end)})`;
}

export function formatLength(bits: number): string {
  return bits % 8 === 0 ? countOf(bits / 8, 'byte') : countOf(bits, 'bit');
}

/** Also takes a plain count of bits: `4140 bits`. */
export function parseBit(text: string): number | undefined {
  const [, number = '', bit = '0', unit] = /^\s*(\d\w*?)(?:\.([0-7]))?\s*(bits?)?\s*$/i.exec(text) ?? [];
  const whole = parseInteger(number);
  if (whole === undefined) return undefined;
  return unit ? whole : whole * 8 + Number(bit);
}

/** `512-525` ends before 525, as in a config; `512+13` gives a length; `372` is one byte. */
export function parseRange(text: string, pageBytes: number): Range | string {
  const bare = text.replace(/[[\]()]/g, '').trim();
  const parts = bare.split(/\s*(?:\.\.|[-–+,:]|\sto\s)\s*|\s+(?=\d)/);
  const [start, second] = parts.map(parseBit);
  if (start === undefined || parts.length > 2 || (parts.length === 2 && second === undefined)) {
    return 'Type start-end or start+length, such as 512-525 or 0x200+13.';
  }
  const end = second === undefined ? start + 8 : bare.includes('+') ? start + second : second;
  if (end <= start) return 'The end must lie after the start. It is not part of the range.';
  return end > pageBytes * 8 ? `The page ends at ${pageBytes}.` : { start, end };
}
