/** QNX's nand_partition.txt: lines of a name, a first block and a last block. */
import { utf8Bytes, utf8Text } from '../../../binary/text';
import { LIMITS } from '../../../limits';
import type { Finder, TableEntry } from '../../model/table';

const LINE = /^\s*([\p{L}_][\p{L}\p{M}\p{N}_ .-]{0,63}?)\s*,\s*(\d{1,8})\s*,\s*(\d{1,8})\s*(?:$|[,#;/])/u;
const REMARK = /^\s*(?:$|#|;|\/\/|--)/;
const REST_OF_LINE = /^[\p{L}\p{M}\p{N}_ .-]{3,24},[ \t]*\d+[ \t]*,[ \t]*\d/u;
const REACH = 4096;

export function parsePartitionList(text: string): TableEntry[] {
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
export const bareListFinder: Finder = {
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
    const entries = parsePartitionList(text);
    if (entries.length < 2) return [];
    const start = cursor.moved(-utf8Bytes(earlier + lineStart).length);
    const extent = utf8Bytes(text).length;
    return [{ place: start.place('QNX partition list', extent), entries, extent }];
  },
};
