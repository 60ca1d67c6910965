/**
 * The lines that captures are made of.
 *
 *   U-Boot `nand dump`     Page 00000800 dump:  |  16 bytes a row  |  OOB:  |  8 bytes a row
 *   the same, from 2025    Page at offset 00000800 dump:  |  00000800: bytes, text  |  OOB:  |  00000000: bytes, text
 *   U-Boot `mtd dump`      Dump 2048 data bytes from 0x00000800:  |  0x00000800: bytes  |  Dump 64 OOB bytes from …
 *   `nanddump -p` or `-c`  0x00000800: bytes  |  OOB Data: bytes
 *   Broadcom CFE `dn`      --- block: 0, page: 1 ---  |  00000800: words, text  |  --- spare area for …  |  00000800: words
 */
import { printableLine } from './text';

export const DATA_ROW_BYTES = 16;

export type Line =
  | { readonly kind: 'page'; readonly address?: number; readonly pageSize?: number; readonly isCfe?: boolean }
  | { readonly kind: 'oob'; readonly oobSize?: number; readonly isCfe?: boolean }
  | {
      readonly kind: 'banner';
      readonly pageSize: number;
      readonly oobSize: number;
      readonly blockSize: number;
    }
  | Command
  | Row;

/** What `mtd dump` says before it prints. */
export interface Command {
  readonly kind: 'command';
  readonly address: number;
  readonly length: number;
  readonly isRaw: boolean;
}

export interface Row {
  readonly kind: 'row';
  /** What stands before the bytes. */
  readonly label: 'none' | 'address' | '0x-address' | 'oob';
  readonly address?: number;
  /** Absent if the row is garbled. */
  readonly bytes?: readonly number[];
  /** How many bytes it has, or seems to have had. */
  readonly length: number;
}

const PAGE_HEADER = /page (?:at offset )?(?:0x)?(\S{0,20}) dump:/i;
const STATED_PAGE_HEADER = /dump (\d+) data bytes from 0x(\S{0,20}):/i;
const OOB_HEADER = /^\W*OOB:?$|dump (\d+) OOB bytes from/i;
const BANNER = /block size (\d+), page size (\d+), OOB size (\d+)/i;
const COMMAND = /reading (\d+) byte\(s\) \(\d+ page\(s\)\) at offset 0x([0-9a-f]+)/i;
const CFE_PAGE_HEADER = /-{4} block: \d+, page: \d+ -{4}/i;
const CFE_OOB_HEADER = /-{4} spare area for block/i;
/** The text column of such a row may spell a header. */
const STARTS_AS_ROW = /^\W*(?:(?:0x)?[0-9a-f]{6,16}:?|OOB Data:)(?:\s+(?:[0-9a-f]{2}){1,8}\b){4}/i;
const ROW_OF_WORDS = /^((?: [0-9a-f]{8}){4})(?:\s{2}|$)/i;
const SHORT_ROW_WITH_TEXT = /^\s*((?:[0-9a-f]{2} ){1,7})\s{3,}.{0,7}$/i;
const ROW_LABEL = /^\W*(?:(0x)?([0-9a-f]{8,12}):|(OOB Data:))?/i;
const HEX_PAIR = /(?<![0-9a-z])[0-9a-f]{2}(?![0-9a-z])/gi;
const ROW_WITH_TEXT = /^\s*((?:[0-9a-f]{2} ){8}(?: ?(?:[0-9a-f]{2} ){8})?)\s+.{0,16}$/i;
const MIN_GARBLED_PAIRS = 3;

const DIGIT_VALUES = Int8Array.from({ length: 128 }, (_, code) =>
  '0123456789abcdef'.indexOf(String.fromCharCode(code).toLowerCase()),
);

/** Undefined for prompts, echoes and other noise. */
export function parseLine(raw: string): Line | undefined {
  const bare = leadingBytes(raw);
  if (bare.end === raw.length && bare.bytes.length >= MIN_GARBLED_PAIRS) return intactRow('none', bare.bytes);

  const text = printableLine(raw);
  const mayBeHeader = /dump|oob|page/i.test(text) && !STARTS_AS_ROW.test(text);
  return (mayBeHeader ? parseHeader(text) : undefined) ?? parseRow(text);
}

function parseHeader(text: string): Line | undefined {
  const address = (digits: string) => (/^[0-9a-f]{8,12}$/i.test(digits) ? parseInt(digits, 16) : undefined);
  let match;
  if ((match = PAGE_HEADER.exec(text))) return { kind: 'page', address: address(match[1]) };
  if ((match = STATED_PAGE_HEADER.exec(text)))
    return { kind: 'page', address: address(match[2]), pageSize: +match[1] };
  if ((match = OOB_HEADER.exec(text))) return { kind: 'oob', oobSize: match[1] ? +match[1] : undefined };
  if ((match = BANNER.exec(text)))
    return { kind: 'banner', blockSize: +match[1], pageSize: +match[2], oobSize: +match[3] };
  if ((match = COMMAND.exec(text)))
    return {
      kind: 'command',
      length: +match[1],
      address: parseInt(match[2], 16),
      isRaw: /\[raw\]/i.test(text),
    };
  if (CFE_PAGE_HEADER.test(text)) return { kind: 'page', isCfe: true };
  if (CFE_OOB_HEADER.test(text)) return { kind: 'oob', isCfe: true };
  return undefined;
}

function parseRow(text: string): Row | undefined {
  const [prefix = '', hexPrefix, digits, oobLabel] = ROW_LABEL.exec(text) ?? [];
  const label = oobLabel ? 'oob' : !digits ? 'none' : hexPrefix ? '0x-address' : 'address';
  const address = digits ? parseInt(digits, 16) : undefined;
  const [column] = text.slice(prefix.length).split('|', 1);
  const body = (label === 'address' ? withoutText(column) : undefined) ?? column;

  // Another message may have begun before the row's line ended.
  const { bytes, end } = leadingBytes(body);
  const rest = body.slice(end);
  const endsCleanly = rest === '' || (bytes.length % 8 === 0 && !/^\w{1,4}\b/.test(rest));
  const enough = label === 'none' ? MIN_GARBLED_PAIRS : 1;
  if (bytes.length >= enough && endsCleanly) return intactRow(label, bytes, address);

  const length = body.match(HEX_PAIR)?.length ?? 0;
  // A message may quote a few hex bytes too, but it neither starts with them nor consists mostly of them.
  const isRow = label !== 'none' || bytes.length >= 2 || 3 * length > body.length / 2;
  return isRow && length >= enough ? { kind: 'row', label, address, length } : undefined;
}

/** The bytes of a row that has a text column, as two-digit words. */
function withoutText(row: string): string | undefined {
  const words = ROW_OF_WORDS.exec(row)?.[1].replace(/\w\w/g, '$& ');
  return words ?? (ROW_WITH_TEXT.exec(row) ?? SHORT_ROW_WITH_TEXT.exec(row))?.[1];
}

function intactRow(label: Row['label'], bytes: number[], address?: number): Row {
  return { kind: 'row', label, address, bytes, length: bytes.length };
}

/** The two-digit words that `text` starts with, and where other text begins. */
function leadingBytes(text: string): { bytes: number[]; end: number } {
  const bytes: number[] = [];
  const digitAt = (index: number) =>
    index < text.length ? (DIGIT_VALUES[text.charCodeAt(index)] ?? -1) : -1;
  for (let end = 0; ; end += 2) {
    while (end < text.length && (text[end] === ' ' || text[end] === '\t')) end++;
    const [high, low] = [digitAt(end), digitAt(end + 1)];
    if (high < 0 || low < 0 || digitAt(end + 2) >= 0) return { bytes, end };
    bytes.push(high * 16 + low);
  }
}
