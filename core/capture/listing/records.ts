import { hexToUint8Array } from 'uint8array-extras';
import { FEWEST_ROWS, type ListedLine, type ListingForm } from './types';

const INTEL_RECORD = /^:((?:[\da-f]{2}){5,})$/i;
const S_RECORD = /^S(\d)((?:[\da-f]{2}){4,})$/i;
const INTEL = { data: 0, segment: 2, upperAddress: 4 };

const lowSum = (bytes: Uint8Array) => bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
const bigEndian = (bytes: Uint8Array) => bytes.reduce((value, byte) => value * 256 + byte, 0);

/** Count, address, type, data, checksum. */
function intelForm(): ListingForm {
  let base = 0;
  function read(line: string): ListedLine | undefined {
    if (!line.startsWith(':')) return undefined;
    const record = hexToUint8Array(INTEL_RECORD.exec(line)?.[1] ?? '');
    if (record.length !== record[0] + 5 || lowSum(record) !== 0) return 'garbled';
    const [type, bytes] = [record[3], record.subarray(4, -1)];
    if (type === INTEL.segment) base = bigEndian(bytes) * 16;
    if (type === INTEL.upperAddress) base = bigEndian(bytes) * 0x10000;
    return type === INTEL.data ? { address: base + bigEndian(record.subarray(1, 3)), bytes } : undefined;
  }
  return { name: 'Intel HEX', isSparse: true, read };
}

/** Count, address, data, checksum. S1 to S3 hold data, with addresses of 2 to 4 bytes. */
function readSRecord(line: string): ListedLine | undefined {
  if (!/^S\d/.test(line)) return undefined;
  const [, type, digits = ''] = S_RECORD.exec(line) ?? [];
  const record = hexToUint8Array(digits);
  if (record.length !== record[0] + 1 || lowSum(record) !== 0xff) return 'garbled';
  if (!'123'.includes(type)) return undefined;
  const start = 2 + Number(type);
  return { address: bigEndian(record.subarray(1, start)), bytes: record.subarray(start, -1) };
}

export function recordForm(lines: readonly string[]): ListingForm | undefined {
  const has = (pattern: RegExp) => lines.filter((line) => pattern.test(line)).length >= FEWEST_ROWS;
  if (has(INTEL_RECORD)) return intelForm();
  return has(S_RECORD) ? { name: 'S-records', isSparse: true, read: readSRecord } : undefined;
}
