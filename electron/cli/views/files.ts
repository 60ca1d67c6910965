/** File systems and their entries, for people. */
import { join } from 'node:path';
import { countOf, formatCount, formatPermissions, formatSize } from '../../../core/figures';
import { FILE_VERDICTS, type FileVerdict } from '../../../core/files/types';
import type { ExtractedFiles, FileCounts, FileListing, ListedEntry } from '../../../core/results/files';
import type { Terminal } from '../terminal/terminal';
import type { Span, Tone } from '../terminal/text';

const UNSOUND_SHOWN = 10;
const TONES: Record<FileVerdict, Tone> = {
  intact: 'green',
  corrected: 'green',
  rescued: 'cyan',
  unchecked: 'yellow',
  doubtful: 'yellow',
  damaged: 'red',
};
const TYPE_LETTERS = { file: '-', dir: 'd', symlink: 'l', char: 'c', block: 'b', fifo: 'p', socket: 's' };

function summaryOf({ live, deleted, earlier }: FileCounts): Span[] {
  const parts = [
    ...FILE_VERDICTS.map((verdict) => [TONES[verdict], live[verdict], verdict] as const),
    ['plain', deleted, 'deleted'] as const,
    ['plain', earlier, 'earlier'] as const,
  ].filter(([, count]) => count > 0);
  return parts.flatMap(([tone, count, word], i): Span[] => [
    i > 0 ? ', ' : '',
    [tone, `${formatCount(count)} ${word}`],
  ]);
}

export function showExtracted(terminal: Terminal, files: ExtractedFiles, directory: string): void {
  for (const { folder, type, counts } of files.fileSystems)
    terminal.line(['bold', join(directory, folder)], ['dim', ` (${type})`], ': ', ...summaryOf(counts));
  for (const { file, size } of files.volumes)
    if (file)
      terminal.line(['bold', join(directory, file)], ['dim', ' (UBI volume)'], `: ${formatSize(size)}`);
  for (const { fileSystem, path, verdict, reason } of files.unsound.slice(0, UNSOUND_SHOWN))
    terminal.line([TONES[verdict], `${verdict}: `], fileSystem + path, ['dim', reason ? ` (${reason})` : '']);
  const more = files.counts.live.damaged + files.counts.live.doubtful - UNSOUND_SHOWN;
  if (more > 0) terminal.line(`files.json has ${formatCount(more)} more.`);
}

const modeOf = ({ type, mode }: ListedEntry) => TYPE_LETTERS[type] + formatPermissions(mode);

function rowOf(entry: ListedEntry): Span[] {
  const { verdict, uid, gid, size, mtime, path, target, state, past } = entry;
  const time = new Date(mtime * 1000).toJSON()?.slice(0, 16).replace('T', ' ') ?? '';
  const history = state === 'live' ? '' : ` (${state}${past?.version ? ` ${past.version}` : ''})`;
  const name = `${path}${target === undefined ? '' : ` -> ${target}`}${history}`;
  return [[TONES[verdict], verdict], modeOf(entry), `${uid}:${gid}`, formatCount(size), time, name];
}

export function showListing(terminal: Terminal, { fileSystems, counts }: FileListing): void {
  for (const { name, type, entries } of fileSystems) {
    terminal.line(['bold', name], ['dim', ` (${type})`]);
    terminal.table(entries.map(rowOf), undefined, '  ');
    terminal.line();
  }
  if (fileSystems.length > 0)
    terminal.line(`${countOf(fileSystems.length, 'file system')}: `, ...summaryOf(counts), '.');
}
