import { hexDigits } from '../../core/binary/hex';

export { formatHex } from '../../core/binary/hex';
export { countOf, formatCount, formatSize } from '../../core/figures';

/** Never rounds up to all or down to nothing: one failure in a million is not 100%. */
export function formatPercent(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return `${Math.floor(share * 1000 + 1e-9) / 10}%`;
}

/** Two digits for each value of a byte. */
export const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => hexDigits(byte, 2));

/** Reads decimal or 0x hex, with any grouping commas, underscores or spaces. */
export function parseInteger(text: string): number | undefined {
  const digits = text.replace(/[\s,_]/g, '');
  const value = /^(-?\d+|0x[\da-f]+)$/i.test(digits) ? Number(digits) : NaN;
  return Number.isSafeInteger(value) ? value : undefined;
}

/** The last part of a path of any platform. */
export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** "chip" for /dumps/chip.bin.gz. */
export function fileStem(path: string): string {
  return baseName(path).replace(/(?<=.)(\.\w{1,4})?(\.gz)?$/, '');
}
