/** QNX's nand_partition.txt: lines of a name, a first block and a last block. */
import { LIMITS } from '../../../limits';
import { utf8Length, utf8Text } from '../../bytes';
import type { Finder } from '../cursor';
import type { TableEntry } from '../types';

const LINE = /^\s*([\p{L}_][\p{L}\p{M}\p{N}_ .-]{0,63}?)\s*,\s*(\d{1,8})\s*,\s*(\d{1,8})\s*(?:$|[,#;/])/u;
const REMARK = /^\s*(?:$|#|;|\/\/|--)/;
const REST_OF_LINE = /^[\p{L}\p{M}\p{N}_ .-]{3,24},[ \t]*\d+[ \t]*,[ \t]*\d/u;
const REACH = 4096;

export function parseQnxTable(text: string): TableEntry[] {
  const entries = text.split(/[\r\n]+/).flatMap((line) => {
    const match = LINE.exec(line.slice(0, 256));
    return match ? [{ name: match[1], startBlock: Number(match[2]), endBlock: Number(match[3]) }] : [];
  });
  return entries.filter(({ startBlock, endBlock }) => startBlock <= endBlock).slice(0, LIMITS.partitions);
}

/** Of `lines`, those up to the first that could not stand in the file. */
function leadingTableLines(lines: string[]): string[] {
  const end = lines.findIndex((line) => !LINE.test(line.slice(0, 256)) && !REMARK.test(line));
  return end < 0 ? lines : lines.slice(0, end);
}

/** The file's text wherever it lies uncompressed, known by the names that these systems use. */
export const qnxTextFinder: Finder = {
  at: ['IPL', 'IFS', 'ETFS'].flatMap((name) => [name, name.toLowerCase()]),
  find(cursor) {
    if (!REST_OF_LINE.test(utf8Text(cursor.read(0, 96)))) return [];
    const binary = /(?![\t\r\n])[\p{Cc}\ufffd]/u;
    const before = (utf8Text(cursor.read(-REACH, REACH)).split(binary).at(-1) ?? '').split('\n');
    const lineStart = before.pop() ?? '';
    const after = (lineStart + utf8Text(cursor.read(0, REACH)).split(binary)[0]).split('\n');
    const earlier = leadingTableLines(before.reverse())
      .reverse()
      .map((line) => `${line}\n`)
      .join('');
    const text = earlier + leadingTableLines(after).join('\n');
    const entries = parseQnxTable(text);
    if (entries.length < 2) return [];
    const start = cursor.moved(-utf8Length(earlier + lineStart));
    return [
      {
        place: start.place('qnx', 'QNX partition list', utf8Length(text)),
        entries,
        notes: [],
        extent: utf8Length(text),
      },
    ];
  },
};
