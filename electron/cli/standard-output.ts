/** An output that is named "-". */
import { createReadStream, existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../core/errors';
import { writing } from '../engine/output/errors';
import { createTemporaryFolder, removeTemporary, sweepAbandoned } from '../engine/output/temporaries';
import type { Terminal } from './terminal/terminal';

const PIECE_BYTES = 1024 * 1024;

/** `write` makes a file in a private folder, so that it is whole and checked before its first byte leaves. */
export async function throughFile<Result>(
  terminal: Terminal,
  write: (path: string) => Promise<Result>,
): Promise<Result> {
  await sweepAbandoned(tmpdir());
  const folder = await writing(tmpdir(), createTemporaryFolder(tmpdir()));
  try {
    const path = join(folder, 'output');
    const result = await write(path);
    if ((await readdir(folder)).length > 1) {
      throw new InputError(
        'This config has a key file, which cannot go to standard output. Name a file with -o.',
      );
    }
    if (!existsSync(path)) return result;
    for await (const piece of createReadStream(path, { highWaterMark: PIECE_BYTES }))
      await terminal.bytes(piece);
    return result;
  } finally {
    await removeTemporary(folder);
  }
}
