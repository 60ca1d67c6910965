/** Without addresses, a line that is lost would move all that follows. So no line may be other than data. */
import { base64ToUint8Array, hexToUint8Array } from 'uint8array-extras';
import { commonest } from '../votes';
import { FEWEST_ROWS, type ListedLine, type ListingForm } from './types';

const MOSTLY = 0.9;
const FEWEST_BYTES = 256;
/** What stands round a C array, a PEM block, or in a terminal's log. */
const FRAME = /^$|^(-----|begin-base64 |====$)|[{};#$>]/;

function readHex(line: string): Uint8Array | undefined {
  const digits = line.replace(/0x|[\s,]/gi, '');
  return digits.length % 2 === 0 && !/[^\da-f]/i.test(digits) ? hexToUint8Array(digits) : undefined;
}

function readBase64(line: string): Uint8Array | undefined {
  return line.length % 4 === 0 && /^[\da-z+/]+={0,2}$/i.test(line) ? base64ToUint8Array(line) : undefined;
}

export function bareForm(lines: readonly string[]): ListingForm | undefined {
  const inner = lines.filter((line) => !FRAME.test(line));
  for (const [name, decode] of [
    ['plain hex', readHex],
    ['base64', readBase64],
  ] as const) {
    const lengths = inner.flatMap((line) => decode(line)?.length ?? []);
    const bytes = lengths.reduce((sum, length) => sum + length, 0);
    if (bytes < FEWEST_BYTES || lengths.length < MOSTLY * inner.length) continue;
    function read(line: string): ListedLine | undefined {
      if (FRAME.test(line)) return undefined;
      const row = decode(line);
      return row ? { bytes: row } : 'garbled';
    }
    return {
      name,
      isBare: true,
      rowBytes: lengths.length >= FEWEST_ROWS ? commonest(lengths) : undefined,
      read,
    };
  }
  return undefined;
}
