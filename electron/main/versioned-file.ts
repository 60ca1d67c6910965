import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../core/errors';

const FORMAT_VERSION = 1;

const versioned = z.looseObject({ version: z.number() });

function readJson(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

/** Undefined if the file is missing or damaged. One from a newer nandscope is refused. */
export function readVersioned<Value>(path: string, schema: z.ZodType<Value>): Value | undefined {
  const { data } = versioned.safeParse(readJson(path));
  if (!data) return undefined;
  if (data.version > FORMAT_VERSION) {
    throw new InputError(
      `${path} was written by a newer nandscope (format ${data.version}), so it is neither used nor changed.`,
    );
  }
  return schema.safeParse(data).data;
}

/**
 * Whole or not at all, and synchronous so that it also works while the app exits. These files are a comfort:
 * failing to write one must not stop the user's work.
 */
export function writeVersioned(path: string, content: object): void {
  const pending = `${path}.${process.pid}.part`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(pending, JSON.stringify({ version: FORMAT_VERSION, ...content }, null, 2), { mode: 0o600 });
    renameSync(pending, path);
  } catch (error) {
    console.error(`Cannot write ${path}: ${String(error)}`);
  }
}
