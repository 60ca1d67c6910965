/** files.json. Each entry has a line of its own, so that a tree of any size is written and read in little memory. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { ExtractedFiles, FileListing, ListedEntry } from '../../../core/results/files';
import type { PendingFile } from '../output/pending-file';
import type { RecordedFile } from '../output/recorded';
import { TextBuffer, utf8 } from './text-buffer';

export const FILE_INDEX = 'files.json';
const FILE_INDEX_VERSION = 1;

/** Only entries and volumes are indented so far. */
const ITEM = '      ';
const ENTRIES_OPENING = ',"entries":[';

/** An entry with the name of its file system. */
export type IndexedEntry = ListedEntry & { readonly fileSystem: string };

function* listLines(items: readonly object[]): Generator<string> {
  for (const [i, item] of items.entries())
    yield `${ITEM}${JSON.stringify(item)}${i + 1 < items.length ? ',' : ''}`;
}

type Index = Pick<FileListing, 'fileSystems' | 'volumes'>;

function* indexLines({ fileSystems, volumes }: Index): Generator<string> {
  yield* ['{', `  "formatVersion": ${FILE_INDEX_VERSION},`, '  "fileSystems": ['];
  for (const [i, { entries, ...facts }] of fileSystems.entries()) {
    yield `    ${JSON.stringify(facts).slice(0, -1)}${ENTRIES_OPENING}`;
    yield* listLines(entries);
    yield `    ]}${i + 1 < fileSystems.length ? ',' : ''}`;
  }
  yield* ['  ],', '  "volumes": [', ...listLines(volumes), '  ]', '}'];
}

export async function writeFileIndex(
  file: PendingFile,
  index: Index,
  hash: boolean,
): Promise<ExtractedFiles['index']> {
  const out = new TextBuffer(file, hash ? createHash('sha256') : undefined);
  for (const line of indexLines(index)) if (out.text(utf8(`${line}\n`)).isFull) await out.flush();
  await out.flush();
  return { file: FILE_INDEX, size: out.flushed, sha256: out.hash?.digest('hex') ?? null };
}

/** Each entry and volume of the files.json in `directory`. It ends early where that is not laid out as ours. */
async function* itemsOfIndex(
  directory: string,
): AsyncGenerator<IndexedEntry | (RecordedFile & { fileSystem?: never })> {
  const input = createReadStream(join(directory, FILE_INDEX));
  let fileSystem: string | undefined;
  try {
    for await (const line of createInterface({ input })) {
      if (line.startsWith(`${ITEM}{`)) yield { ...JSON.parse(line.replace(/,$/, '')), fileSystem };
      else fileSystem = line.endsWith(ENTRIES_OPENING) ? JSON.parse(`${line}]}`).name : undefined;
    }
  } catch {
    return;
  } finally {
    input.destroy();
  }
}

/** What it says was written. */
export async function filesOfIndex(directory: string): Promise<RecordedFile[]> {
  const files: RecordedFile[] = [];
  for await (const { file, size, sha256, target } of itemsOfIndex(directory)) {
    if (typeof file === 'string') files.push({ file, size, sha256, target });
  }
  return files;
}

export async function entriesOfIndex(directory: string): Promise<IndexedEntry[]> {
  const entries: IndexedEntry[] = [];
  for await (const item of itemsOfIndex(directory)) {
    if (item.fileSystem !== undefined && (item.file === null || typeof item.file === 'string'))
      entries.push(item);
  }
  return entries;
}
