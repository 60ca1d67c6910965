/** A batch's table of verdicts on disk. A later run resumes from it. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import type { BatchRow } from '../../../core/results/batch';
import { type Input, OutputExistsError, saveFile } from '../output';
import { BUILD } from '../version';
import { csvField } from './csv';

export const BATCH_FILES = { json: 'batch.json', csv: 'batch.csv', text: 'batch.txt' } as const;

const HEAD = { formatVersion: 1, tool: 'nandscope batch' } as const;

const COLUMNS = [
  'dump',
  'verdict',
  'status',
  'partitions',
  'correctedBits',
  'uncorrectable',
  'files',
  'unsoundFiles',
  'folder',
  'sha256',
  'message',
] as const satisfies (keyof BatchRow)[];

const STORED = z.object({
  formatVersion: z.literal(HEAD.formatVersion),
  tool: z.literal(HEAD.tool),
  dumps: z.array(
    z.looseObject({ dump: z.string(), folder: z.string().regex(/^[^./\\][^/\\]*$/), verdict: z.string() }),
  ),
});

/** The rows of an earlier run. Files of these names that are not ours are replaced only with `force`. */
export async function readBatchTable(directory: string, force = false): Promise<BatchRow[]> {
  const stored = await readFile(join(directory, BATCH_FILES.json), 'utf8')
    .then((text) => STORED.parse(JSON.parse(text)))
    .catch(() => undefined);
  if (stored) return stored.dumps as unknown as BatchRow[];
  const existing = Object.values(BATCH_FILES)
    .map((name) => join(directory, name))
    .filter((path) => existsSync(path));
  if (existing.length > 0 && !force) throw new OutputExistsError(existing);
  return [];
}

const heading = (column: string) => column.replace(/[A-Z]/g, '_$&').toLowerCase();

function asCsv(rows: readonly BatchRow[]): string {
  const field = (value: string | number | null) =>
    typeof value === 'string' ? csvField(value) : (value ?? '');
  return [COLUMNS.map(heading), ...rows.map((row) => COLUMNS.map((column) => field(row[column])))]
    .map((fields) => `${fields.join()}\n`)
    .join('');
}

function asText(rows: readonly BatchRow[]): string {
  const cell = (value: string | number | null) =>
    `${value ?? '-'}`.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\ufffd');
  const lines = [COLUMNS.map(heading), ...rows.map((row) => COLUMNS.map((column) => cell(row[column])))];
  const widths = COLUMNS.map((_, i) => Math.max(...lines.map((cells) => cells[i].length)));
  return lines
    .map(
      (cells) =>
        `${cells
          .map((text, i) => text.padEnd(widths[i]))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}

/** The JSON comes first, as it marks the other two as ours. */
export async function writeBatchTable(
  directory: string,
  dumps: readonly BatchRow[],
  inputs: readonly Input[],
): Promise<void> {
  const contents = {
    json: `${JSON.stringify({ ...HEAD, ...BUILD, dumps }, undefined, 2)}\n`,
    csv: asCsv(dumps),
    text: asText(dumps),
  };
  for (const kind of ['json', 'csv', 'text'] as const) {
    await saveFile(join(directory, BATCH_FILES[kind]), contents[kind], { force: true, inputs });
  }
}
