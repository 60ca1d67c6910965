import * as z from 'zod';
import { LIMITS } from '../../../core/limits';
import { pageSizes } from '../../../core/config/message-schema';
import { FORM } from '../../engine/options/opening';
import { fieldsOf } from '../../engine/options/option';
import { SCHEMAS as PARTS } from '../../engine/options/schemas';
import type { Params, RequestName } from '../../protocol';
import { PURPOSES } from '../file-dialogs';
import { OPERATION_SCHEMAS } from './operation-schemas';

const { bytes, config, count, path } = PARTS;
const none = z.null();
const word = z.string().max(4096);

export const { paths } = PARTS;
export const paneSizes = z.record(word, z.number().min(0).max(100));

const shape = { ...fieldsOf(FORM, PARTS), geometry: pageSizes.optional() };
export const dumpSpec = z.strictObject({ paths: paths.min(1), ...shape });

const configText = z.strictObject({
  text: z.string().max(16 * LIMITS.configBytes),
  keyFiles: z.record(path, bytes(LIMITS.scramblerKeyBytes)),
  path: path.optional(),
  digest: word.optional(),
});

export const keptCase = z.strictObject({ case: PARTS.case, path: path.optional() });

const work = z.strictObject({ files: dumpSpec, document: configText, kept: keptCase.optional() });

const onDump = z.strictObject({ dump: count });

/** What each request's parameters must look like. */
export const SCHEMAS: { [Name in RequestName]: z.ZodType<Params<Name>> } = {
  ...OPERATION_SCHEMAS,

  start: none,
  choosePaths: z.strictObject({ purpose: z.enum(PURPOSES), suggestedName: word.optional() }),
  readSmallFile: z.strictObject({ path }),
  showInFolder: z.strictObject({ path }),
  openReport: z.strictObject({ path }),
  savePanes: z.strictObject({ group: word, sizes: paneSizes }),
  reportState: z.strictObject({
    hasDump: z.boolean(),
    hasDraft: z.boolean().optional(),
    unsaved: work.optional(),
  }),
  forgetRecovered: none,
  askAboutUnsaved: z.strictObject({ what: z.enum(['config', 'case']) }),
  askAboutChangedFile: z.strictObject({ path }),
  closeWindow: none,

  writeSample: none,
  openDump: dumpSpec,
  reshapeDump: onDump.extend(shape),
  narrowDump: onDump.extend({ start: count, end: count }),
  closeDump: none,
  readConfig: z.strictObject({ path }),
  saveConfig: z.strictObject({
    path,
    text: configText.shape.text,
    config: config.optional(),
    openedFrom: path.optional(),
    expected: word.optional(),
  }),

  unmount: z.strictObject({ mountPoint: path }),
  listMounts: none,
};
