import type { MessagePart, Range } from '../../layout/model';
import { byteRange } from '../../layout/ranges';
import { isTable } from './syntax';
import { Value } from './value';

const RANGE = 'a range such as [0, 512] or { bits = [4096, 4148] }';
const RANGES = 'a list of ranges such as [[0, 512]]';

/** The values of an inline table that has just these keys. */
function fields(value: Value, keys: readonly string[]): Value[] | undefined {
  const { raw, path, label } = value;
  if (!isTable(raw) || Object.keys(raw).sort().join() !== keys.toSorted().join()) return undefined;
  return keys.map((key) => new Value(raw[key], [...path, key], `${label} ${key}`));
}

export function readRange(value: Value): Range {
  const [bits] = fields(value, ['bits']) ?? [];
  if (!bits) return byteRange(...value.pair(RANGE));
  const [start, end] = bits.pair('two bit offsets such as [4096, 4148]');
  return { start, end };
}

export function readMessagePart(value: Value): MessagePart {
  const [fill, bytes] = fields(value, ['fill', 'bytes']) ?? [];
  return fill ? { fill: fill.integer(), bytes: bytes.integer() } : readRange(value);
}

function isRange({ raw }: Value): boolean {
  return isTable(raw) || (Array.isArray(raw) && typeof raw[0] === 'number');
}

/** Ranges in order. Brackets that group them, as nandtool wants in `user_data`, mean nothing. */
export function readRanges(value: Value): Range[] {
  return value.list(RANGES).flatMap((item) => {
    if (typeof item.raw === 'number') value.refuse(`needs more brackets: it is ${RANGES}.`);
    return isRange(item) ? [readRange(item)] : item.list(RANGE).map(readRange);
  });
}

/** One list for each codeword or stream. */
export function readGroups<T>(value: Value, each: string, readItem: (item: Value) => T): T[][] {
  const shape = `a list of ranges for each ${each}, such as [[[0, 512]], [[512, 1024]]]`;
  return value.list(shape).map((group) => {
    if (isRange(group) || typeof group.raw === 'number') value.refuse(`needs more brackets: it is ${shape}.`);
    return group.list(RANGES).map(readItem);
  });
}
