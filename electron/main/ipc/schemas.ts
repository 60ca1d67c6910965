import { z } from 'zod';
import { FORM_SETTINGS, type FormSetting } from '../../../core/input';
import { rawPageSize } from '../../../core/layout/layout';
import type { Geometry } from '../../../core/layout/model';
import { LIMITS } from '../../../core/limits';
import type { PageRange } from '../../../core/volume';
import type { Params, RequestName } from '../../protocol';
import { PURPOSES } from '../file-dialogs';
import { bytes, config, geometry, layout, pageSizes } from './config-schema';

/** The window asks for what is in view, never for the dump. */
const MOST_BYTES_IN_VIEW = 256 * 1024 * 1024;
const MOST_FILES = 4096;
const LONGEST_PATTERN = 65536;

const none = z.null();
const count = z.int().min(0);
const flag = z.boolean().optional();
const word = z.string().max(4096);
const names = z.array(z.string()).max(LIMITS.partitions).optional();

const path = z.string().min(1).max(32768);
export const paths = z.array(path).max(MOST_FILES);
export const paneSizes = z.record(word, z.number().min(0).max(100));

function settingSchema(setting: FormSetting): z.ZodType {
  if (setting.type === 'choice') return z.literal(setting.choices.map(({ value }) => value));
  return setting.type === 'file' ? path : count;
}

const form = Object.fromEntries(
  FORM_SETTINGS.map((setting) => [setting.key, settingSchema(setting).optional()]),
);
const shape = { ...form, geometry: pageSizes.optional() };
export const dumpSpec = z.strictObject({ paths: paths.min(1), ...shape });

const configText = z.strictObject({
  text: z.string().max(16 * LIMITS.configBytes),
  keyFiles: z.record(path, bytes(LIMITS.scramblerKeyBytes)),
  path: path.optional(),
  digest: word.optional(),
});

export const work = z.strictObject({ files: dumpSpec, document: configText });

const range = z.strictObject({ firstPage: count, pageCount: count });
const direction = z.enum(['forward', 'backward']);
const hints = z.strictObject({ pageSize: count, oobSize: count, pagesPerBlock: count }).partial();
const parameters = hints.extend({ ecc: word, busWidth: count, variant: word }).partial();
const readOptions = {
  partitions: names,
  badBlocks: z.enum(['keep', 'skip']).optional(),
  withSpare: flag,
  keepGoing: flag,
};

const onDump = z.strictObject({ dump: count });
const withConfig = onDump.extend({ config });

const fitsInView = (pages: PageRange, sizes: Geometry) =>
  pages.pageCount * rawPageSize(sizes) <= MOST_BYTES_IN_VIEW;

/** What each request's parameters must look like. */
export const SCHEMAS: { [Name in RequestName]: z.ZodType<Params<Name>> } = {
  start: none,
  choosePaths: z.strictObject({ purpose: z.enum(PURPOSES), suggestedName: word.optional() }),
  readSmallFile: z.strictObject({ path }),
  showInFolder: z.strictObject({ path }),
  openReport: z.strictObject({ path }),
  savePanes: z.strictObject({ group: word, sizes: paneSizes }),
  reportState: z.strictObject({ hasDump: z.boolean(), hasDraft: flag, unsaved: work.optional() }),
  forgetRecovered: none,
  askAboutUnsaved: none,
  askAboutChangedFile: z.strictObject({ path }),
  closeWindow: none,

  writeSample: none,
  openDump: dumpSpec,
  reshapeDump: onDump.extend(shape),
  closeDump: none,
  readConfig: z.strictObject({ path }),
  saveConfig: z.strictObject({
    path,
    text: configText.shape.text,
    config: config.optional(),
    openedFrom: path.optional(),
    expected: word.optional(),
  }),

  readRaw: onDump.extend({ geometry, range }).refine((read) => fitsInView(read.range, read.geometry)),
  readPages: onDump.extend({ layout, range }).refine((read) => fitsInView(read.range, read.layout.geometry)),
  columnStats: onDump.extend({ geometry, range: range.optional() }),
  estimate: withConfig,
  scan: withConfig,
  findCodeword: withConfig.extend({
    query: z.strictObject({
      kind: z.enum(['corrected', 'uncorrectable']),
      from: z.strictObject({ page: z.int(), codeword: z.int() }),
      direction,
    }),
  }),
  search: withConfig.extend({
    query: z.strictObject({
      pattern: bytes(LONGEST_PATTERN),
      ignoreCase: flag,
      from: z.strictObject({ page: z.int(), offset: z.int() }),
      direction,
    }),
  }),

  guessGeometry: onDump.extend({ hints }),
  rankPresets: onDump.extend({ hints }),
  resolvePreset: onDump.extend({ name: word, parameters }),
  detect: onDump.extend({ ...hints.shape, painted: layout.optional(), presets: flag, blind: flag }),
  findVariants: withConfig.extend({ layout: z.string() }),
  findTables: withConfig,
  labelPartitions: withConfig,

  export: withConfig.extend({ ...readOptions, directory: path, configFile: path.optional(), hash: flag }),
  encode: z.strictObject({
    config,
    data: path,
    output: path,
    partition: z.string().optional(),
    withSpare: flag,
  }),
  repair: withConfig.extend({ output: path }),
  merge: z.strictObject({ paths, config: config.optional(), output: path }),

  mount: withConfig.extend({ ...readOptions, mountPoint: path }),
  unmount: z.strictObject({ mountPoint: path }),
  listMounts: none,
};
