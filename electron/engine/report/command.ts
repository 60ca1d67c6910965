import { formArguments } from '../../../core/input';
import { formatBlockRuns } from '../../../core/results/format';
import type { ExportRequest } from '../requests';
import type { Dump } from '../source';

/** A new folder, so that repeating a run never touches the export that it is to confirm. */
const REPEAT_DIRECTORY = 'nandscope-repeat';

/** The arguments of `nandscope` that export the same bytes again. */
export function repeatArguments(dump: Dump, config: readonly string[], options: ExportRequest): string[] {
  const { form, blockOverrides } = options.config;
  const blocks = (list: readonly number[] = []) => (list.length > 0 ? formatBlockRuns(list, ',') : undefined);
  const valued = (flag: string, value: string | number | undefined) => {
    if (value === undefined) return [];
    return String(value).startsWith('-') ? [`${flag}=${value}`] : [flag, String(value)];
  };
  return [
    'export',
    ...dump.spec.paths,
    ...['-c', ...config, '-o', REPEAT_DIRECTORY],
    ...formArguments(dump.spec, form),
    ...valued('--mark-bad', blocks(blockOverrides?.bad)),
    ...valued('--mark-good', blocks(blockOverrides?.good)),
    ...(options.partitions ?? []).flatMap((name) => valued('--partition', name)),
    ...(options.badBlocks === 'skip' ? ['--bad-blocks', 'skip'] : []),
    ...(options.withSpare ? ['--with-spare'] : []),
    ...(options.keepGoing ? ['--keep-going'] : []),
    ...(options.hash === false ? ['--no-hash'] : []),
  ];
}

export function quoteCommand(words: readonly string[]): string {
  return words.map(quoteWord).join(' ');
}

function quoteWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  // A control character would act on the terminal that the command is pasted into, so it is spelled out.
  if (/\p{Cc}/u.test(word)) return `$'${word.replace(/[\p{Cc}\\']/gu, octalEscapes)}'`;
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

function octalEscapes(character: string): string {
  return [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
}
