/** The shape of a case, as the window sends it and as its file holds it. */
import * as z from 'zod';
import { bytes, pageSizes } from '../config/message-schema';
import { VERDICTS } from '../findings/kind';
import { type DumpSpec, FORM_SETTINGS } from '../input';
import { LIMITS } from '../limits';
import { ALGORITHMS } from '../hashes';
import type { Case } from './model';

const text = z.string();
const count = z.int().min(0);
const path = text.min(1);
const time = z.iso.datetime();
const digest = text.regex(/^[\da-f]+$/);
const word = z.union([text, z.number()]);

/** Opening the dump checks the values of its settings. */
const dumpSpec = z.strictObject({
  paths: z.array(path).min(1),
  geometry: pageSizes.partial().optional(),
  ...Object.fromEntries(
    FORM_SETTINGS.map(({ key, type }) => [key, (type === 'file' ? path : word).optional()]),
  ),
}) as z.ZodType<DumpSpec>;

export const EVIDENCE = z.strictObject({
  dump: dumpSpec,
  files: z.array(
    z.strictObject({ path, size: count, sha256: digest, md5: digest.optional(), sha1: digest.optional() }),
  ),
  acquisition: z.array(
    z.strictObject({
      algorithm: z.enum(ALGORITHMS),
      expected: digest,
      source: text.nullable(),
      matches: z.boolean(),
    }),
  ),
  time,
});

const step = z.strictObject({
  time,
  examiner: text,
  operation: text,
  options: z.record(text, z.union([word, z.boolean(), z.array(word)])),
  verdict: z.enum(VERDICTS),
  results: z.array(text),
  output: z.strictObject({ path, sha256: digest.nullable() }).optional(),
});

export const CASE = z.strictObject({
  number: text,
  examiner: text,
  notes: text,
  evidence: EVIDENCE.optional(),
  config: z.strictObject({ text, keyFiles: z.record(text, bytes(LIMITS.scramblerKeyBytes)) }).optional(),
  bookmarks: z.array(z.strictObject({ dumpOffset: count, length: count.optional(), label: text, time })),
  steps: z.array(step),
}) satisfies z.ZodType<Case>;
