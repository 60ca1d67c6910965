/** A case file is JSON. Notes and the config are lists of lines there, so that people can read and compare it. */
import { base64ToUint8Array, uint8ArrayToBase64 } from 'uint8array-extras';
import * as z from 'zod';
import { InputError } from '../errors';
import { mapFiles } from '../input';
import type { SavedCase } from './model';
import { CASE, EVIDENCE } from './schema';

const FORMAT = 'nandscope case';
const FORMAT_VERSION = 1;

const lines = z.codec(z.array(z.string()), z.string(), {
  decode: (list) => list.join('\n'),
  encode: (text) => (text === '' ? [] : text.split('\n')),
});

const keyFile = z.codec(z.base64(), z.custom<Uint8Array>(), {
  decode: (text) => base64ToUint8Array(text),
  encode: (bytes) => uint8ArrayToBase64(bytes),
});

const STORED = CASE.extend({
  notes: lines,
  evidence: EVIDENCE,
  config: z.strictObject({ text: lines, keyFiles: z.record(z.string(), keyFile) }).optional(),
});

export function serializeCase(saved: SavedCase): string {
  const stored = z.encode(STORED, saved as z.output<typeof STORED>);
  return `${JSON.stringify({ format: FORMAT, formatVersion: FORMAT_VERSION, ...stored }, undefined, 2)}\n`;
}

function parseJson(text: string, name: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text.replace(/^\ufeff/, '')) };
  } catch (error) {
    throw new InputError(`${name} is not a case file, or is damaged: it is not valid JSON.`, {
      cause: error,
    });
  }
}

/** `name` is what messages call the file. */
export function parseCase(text: string, name: string): SavedCase {
  const { format, formatVersion, ...stored } = parseJson(text, name);
  if (format !== FORMAT) throw new InputError(`${name} is not a case file of nandscope.`);
  if (formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `${name} has format ${formatVersion}, and this nandscope reads format ${FORMAT_VERSION}. Use a later release.`,
    );
  }
  const { data, error } = STORED.safeParse(stored);
  if (data) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(`${name} is damaged at ${path.join('.') || 'its top'}. ${message}.`);
}

/** The same case with each of its paths replaced. */
export function mapPaths(saved: SavedCase, replace: (path: string) => string): SavedCase {
  const { evidence, steps } = saved;
  const moved = <File extends { path: string }>(file: File) => ({ ...file, path: replace(file.path) });
  return {
    ...saved,
    evidence: { ...evidence, dump: mapFiles(evidence.dump, replace), files: evidence.files.map(moved) },
    steps: steps.map((step) => (step.output ? { ...step, output: moved(step.output) } : step)),
  };
}
