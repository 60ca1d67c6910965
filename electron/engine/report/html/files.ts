/** What an extraction adds to the page. */
import { countOf, formatCount } from '../../../../core/figures';
import { FILE_VERDICTS } from '../../../../core/files/types';
import type { ExtractedFiles } from '../../../../core/results/files';
import { type Column, type Content, markup, table } from './markup';

const RANGES_SHOWN = 6;

type FileSystem = ExtractedFiles['fileSystems'][number];
type Unsound = ExtractedFiles['unsound'][number];

export function fileSystemList({ fileSystems, counts, index }: ExtractedFiles): Content {
  const counted = (title: string, count: (of: FileSystem['counts']) => number): Column<FileSystem>[] =>
    count(counts) === 0 ? [] : [{ title, numeric: true, cell: (row) => formatCount(count(row.counts)) }];
  const columns: Column<FileSystem>[] = [
    { title: 'Folder', cell: ({ folder }) => folder },
    { title: 'Type', cell: ({ type }) => type },
    ...FILE_VERDICTS.flatMap((verdict) =>
      counted(verdict[0].toUpperCase() + verdict.slice(1), ({ live }) => live[verdict]),
    ),
    ...counted('Deleted', ({ deleted }) => deleted),
    ...counted('Earlier', ({ earlier }) => earlier),
  ];
  return (
    fileSystems.length > 0 &&
    markup`${table(columns, fileSystems)}<p>${index.file} lists each entry with its verdict.</p>`
  );
}

function describeRanges({ damaged }: Unsound): string {
  const shown = damaged.slice(0, RANGES_SHOWN).map(([start, end]) => `${start}–${end - 1}`);
  return (
    shown.join(', ') + (damaged.length > RANGES_SHOWN ? ` and ${damaged.length - RANGES_SHOWN} more` : '')
  );
}

export function damagedFileList({ unsound, counts: { live }, index }: ExtractedFiles): Content {
  const total = live.damaged + live.doubtful;
  if (total === 0) return false;
  const columns: Column<Unsound>[] = [
    { title: 'File', cell: ({ fileSystem, path }) => fileSystem + path },
    { title: 'Verdict', cell: ({ verdict }) => markup`<strong class="alarm">${verdict}</strong>` },
    { title: 'Damaged bytes', cell: describeRanges },
    { title: 'Reason', cell: ({ reason }) => reason },
    { title: 'Written', cell: ({ file }) => (file === null ? 'no' : 'yes') },
  ];
  const shown =
    unsound.length < total &&
    ` These are the first ${formatCount(unsound.length)}; ${index.file} has them all.`;
  return markup`<p>${countOf(live.damaged, 'damaged file')} and ${formatCount(live.doubtful)} doubtful.${shown}</p>${table(columns, unsound)}`;
}
