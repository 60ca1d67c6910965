import { format } from 'd3-format';
import { hexDigits } from '../../core/binary/hex';

export { formatHex } from '../../core/binary/hex';
export { countOf, formatCount, formatSize } from '../../core/figures';

/** "12k", where there is no room for every digit. */
export const formatCompact: (count: number) => string = format('.3~s');

/** Never rounds up to all or down to nothing: one failure in a million is not 100%. */
export function formatPercent(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  return `${Math.floor(share * 1000 + 1e-9) / 10}%`;
}

/** Two digits for each value of a byte. */
export const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => hexDigits(byte, 2));

export const printable = (byte: number) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·');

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

/** The shortest endings that tell the paths apart: "a/dump.bin" and "b/dump.bin". */
export function distinctNames(paths: readonly string[]): string[] {
  const parts = paths.map((path) => path.split(/[\\/]/));
  const ending = (index: number, count: number) => parts[index].slice(-count).join('/');
  return parts.map((own, index) => {
    const isShared = (count: number) =>
      paths.some((_, other) => other !== index && ending(other, count) === ending(index, count));
    let count = 1;
    while (count < own.length && isShared(count)) count++;
    return ending(index, count);
  });
}

/** "2023-11-15 10:01:26 UTC". A dump's times and a case's are shown in no local zone. */
export function formatTime(time: string | number): string {
  const date = new Date(time);
  return Number.isNaN(date.getTime())
    ? String(time)
    : `${date.toISOString().slice(0, -5).replace('T', ' ')} UTC`;
}

/** Control characters, and those that turn the direction of text, would hide what a file says. */
export const visibleText = (text: string) =>
  text.replaceAll('\r\n', '\n').replace(/(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu, '·');

/** The longest of `names` that a file is named after: "kernel" for kernel-patched.bin, "ubi/rootfs" for rootfs.img. */
export function nameOfFile(path: string, names: readonly string[]): string | undefined {
  const fitting = names.filter((name) => baseName(path).toLowerCase().includes(baseName(name).toLowerCase()));
  return fitting.sort((a, b) => baseName(b).length - baseName(a).length).at(0);
}
