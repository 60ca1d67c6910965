/** files.json. Each entry has a line of its own, so that a tree of any size is written and read in little memory. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { ExtractedFiles, FileListing } from '../../../core/results/files';
import type { PendingFile } from '../output/pending-file';
import type { RecordedFile } from '../output/recorded';
import { TextBuffer, utf8 } from './text-buffer';

export const FILE_INDEX = 'files.json';
export const FILE_INDEX_VERSION = 1;

/** Only entries and volumes are indented so far. */
const ITEM = '      ';

function* listLines(items: readonly object[]): Generator<string> {
  for (const [i, item] of items.entries())
    yield `${ITEM}${JSON.stringify(item)}${i + 1 < items.length ? ',' : ''}`;
}

type Index = Pick<FileListing, 'fileSystems' | 'volumes'>;

function* indexLines({ fileSystems, volumes }: Index): Generator<string> {
  yield* ['{', `  "formatVersion": ${FILE_INDEX_VERSION},`, '  "fileSystems": ['];
  for (const [i, { entries, ...facts }] of fileSystems.entries()) {
    yield `    ${JSON.stringify(facts).slice(0, -1)},"entries":[`;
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

/** What the files.json in `directory` says was written. Nothing if there is none, or if it is not laid out as ours. */
export async function filesOfIndex(directory: string): Promise<RecordedFile[]> {
  const files: RecordedFile[] = [];
  try {
    for await (const line of createInterface({ input: createReadStream(join(directory, FILE_INDEX)) })) {
      if (!line.startsWith(`${ITEM}{`)) continue;
      const { file, size, sha256, target } = JSON.parse(line.replace(/,$/, ''));
      if (typeof file === 'string') files.push({ file, size, sha256, target });
    }
    return files;
  } catch {
    return [];
  }
}
