/** A dump's form is the settings of all input steps in one flat record, such as `{ skip: 16, swap: 32 }`. */
import { InputError } from '../errors';
import type { PageSizes } from './plan';
import type { FileSetting, Setting, Settings, ValuesOf } from './step';
import { INPUT_STEPS } from './steps';

type ValuesOfAll<Steps> = Steps extends readonly [{ settings: infer Of extends Settings }, ...infer Rest]
  ? ValuesOf<Of> & ValuesOfAll<Rest>
  : unknown;

/** How a dump's files differ from the chip's raw pages. */
export type DumpForm = ValuesOfAll<typeof INPUT_STEPS>;

/** All that decides which bytes a dump spells out. */
export interface DumpSpec extends DumpForm {
  /** The files that hold the pages, in order. */
  readonly paths: readonly string[];
  /** For the steps that go page by page. */
  readonly geometry?: Partial<PageSizes>;
}

export type FormSetting = Setting & { readonly key: keyof DumpForm };

export const FORM_SETTINGS = INPUT_STEPS.flatMap(({ settings }) =>
  Object.entries(settings).map(([key, setting]) => ({ ...setting, key })),
) as readonly FormSetting[];

/** Those that a config holds. */
export const STORED_SETTINGS = FORM_SETTINGS.filter(
  (setting): setting is FormSetting & { configKey: string } => setting.configKey !== undefined,
);

type FileKeysOf<Step> = Step extends { settings: infer Of }
  ? { [Key in keyof Of]: Of[Key] extends FileSetting ? Key : never }[keyof Of]
  : never;

/** The keys of the settings that name a file. */
export type FileKey = FileKeysOf<(typeof INPUT_STEPS)[number]>;

export const FILE_SETTINGS = FORM_SETTINGS.filter(
  (setting): setting is FileSetting & { key: FileKey } => setting.type === 'file',
);

function formFrom(settings: readonly FormSetting[], valueOf: (setting: FormSetting) => unknown): DumpForm {
  const entries = settings.map((setting) => [setting.key, valueOf(setting)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** A count of 0 bytes has no effect. */
const effective = (value: unknown) => (value === 0 ? undefined : value);

/** The part of a form that belongs in a config, if any has an effect. */
export function storedForm(form: DumpForm = {}): DumpForm | undefined {
  const stored = formFrom(STORED_SETTINGS, ({ key }) => effective(form[key]));
  return Object.keys(stored).length > 0 ? stored : undefined;
}

/** A spec without what its config gives: the files, and how they fit together. Recent dumps are kept so. */
export function unstoredSpec(spec: DumpSpec): DumpSpec {
  const unstored = applicableSettings(spec).filter(({ configKey }) => configKey === undefined);
  return { paths: spec.paths, ...formFrom(unstored, ({ key }) => spec[key]) };
}

/** A spec without the names of its files, which a report lists on their own. */
export function withoutFiles({ geometry, ...spec }: DumpSpec): Omit<DumpSpec, 'paths'> {
  const form = formFrom(FORM_SETTINGS, ({ key, type }) => (type === 'file' ? undefined : spec[key]));
  return { ...form, ...(geometry && { geometry }) };
}

/** What the steps of this spec have to do with the page sizes. Empty if none goes page by page. */
export function usesOfPageSizes(spec: DumpSpec): ('needs' | 'tells')[] {
  return applicableSettings(spec).flatMap(
    ({ key, pageSizes }) => (spec[key] && pageSizes?.(spec[key] as never)) || [],
  );
}

/** The settings that have an effect on these files, with the usual choices spelled out. */
export function formInEffect(spec: DumpSpec): DumpForm {
  return formFrom(applicableSettings(spec), (setting) => {
    const value = spec[setting.key] ?? (setting.type === 'choice' ? setting.usual : undefined);
    if (value !== undefined) checkValue(setting, value);
    return effective(value);
  });
}

export function applicableSettings({ paths }: DumpSpec): FormSetting[] {
  return FORM_SETTINGS.filter(
    (setting) => paths.length > 1 || !('severalFiles' in setting && setting.severalFiles),
  );
}

function checkValue(setting: FormSetting, value: unknown): void {
  if (setting.type === 'bytes' && !(Number.isSafeInteger(value) && Number(value) >= 0))
    throw new InputError(`${setting.key} must be a whole number of bytes, 0 or more, not ${value}.`);
  if (setting.type !== 'choice') return;
  const values: unknown[] = setting.choices.map((choice) => choice.value);
  if (!values.includes(value))
    throw new InputError(`${setting.key} must be ${values.join(' or ')}, not ${value}.`);
}

/** Options overrule the config, also with a 0. Whatever else `options` holds is left out. */
export function overrule(config: DumpForm | undefined, options: DumpForm): DumpForm {
  return formFrom(FORM_SETTINGS, ({ key }) => options[key] ?? config?.[key]);
}

/** A config's form once options have overruled it. What they set to 0 stays as 0, for `formArguments` to repeat. */
export function overruledForm(config: DumpForm | undefined, used: DumpForm): DumpForm | undefined {
  if (!config) return storedForm(used);
  return formFrom(
    STORED_SETTINGS,
    ({ key, type }) => used[key] ?? (type === 'bytes' && config[key] ? 0 : undefined),
  );
}

/** One form for a dump that was read in the `first`, and was then found to need the `second` as well. */
export function combineForms(first: DumpForm, second: DumpForm = {}): DumpForm {
  return formFrom(FORM_SETTINGS, ({ key, combine }) => {
    const [earlier, later] = [first[key], second[key]];
    if (!combine || earlier === undefined || later === undefined) return later ?? earlier;
    return combine(earlier as never, later as never);
  });
}

/** Every file of a dump: those of its pages, then those that settings name. */
export function filesOf(spec: DumpSpec): string[] {
  return [...spec.paths, ...FILE_SETTINGS.flatMap(({ key }) => spec[key] ?? [])];
}

/** The same spec with each of its paths replaced. */
export function mapFiles<Spec extends DumpSpec>(spec: Spec, replace: (path: string) => string): Spec {
  const named = formFrom(FILE_SETTINGS, ({ key }) => spec[key as FileKey] && replace(`${spec[key]}`));
  return { ...spec, ...named, paths: spec.paths.map((path) => replace(path)) };
}

/** The flags, with their values, that read a dump in this form under a config that has a form of its own. */
export function formArguments(form: DumpForm, config: DumpForm = {}): string[] {
  return FORM_SETTINGS.flatMap(({ key, flag, type }) => {
    const value = form[key] ?? (type === 'bytes' && config[key] !== undefined ? 0 : undefined);
    if (value === undefined) return [];
    return `${value}`.startsWith('-') ? [`${flag}=${value}`] : [flag, `${value}`];
  });
}

/** A phrase for each setting that has an effect. */
export function describeForm(form: DumpForm): string[] {
  return FORM_SETTINGS.flatMap(({ key, describe }) => (form[key] ? describe(form[key] as never) : []));
}
