/**
 * Settles a dump's form, geometry and config, once for every front end. The order matters: a whole config is read
 * first, since it says how the files are stored, and a controller's preset last, since it is fitted on the dump.
 */
import { FaultError, finding } from '../../../core/findings';
import { InputError } from '../../../core/errors';
import { overrule, overruledForm } from '../../../core/input';
import type { Config } from '../../../core/layout/model';
import { PRESET_PARAMETERS, SIZES } from '../options/opening';
import { valuesIn } from '../options/option';
import { wordsOf } from '../options/words';
import type { Dump } from '../source';
import { alignDump, omittedBlocks } from './align';
import { fitController } from './controller';
import { piecesOf, refuseSeveralReads, refuseUnreadFiles } from './pieces';
import type { Context } from '../context';
import type { ChosenConfig, ConfigSpec, FilesSpec, Workspace, WorkspaceSpec } from './types';
import { readConfig } from './whole-config';

/** `config` gives the page sizes, and whatever of the form `spec` leaves open. */
export async function openDump(spec: FilesSpec, context: Context, config?: Config): Promise<Dump> {
  const { paths, findings } = piecesOf(spec);
  for (const found of findings) context.onFinding?.(found);
  const dump = await openFiles({ ...spec, paths }, context, config);
  if (spec.join === undefined) refuseSeveralReads(dump);
  return { ...dump, findings: [...findings, ...dump.findings] };
}

async function openFiles(spec: FilesSpec, context: Context, config?: Config): Promise<Dump> {
  const { pageSize, oobSize } = config?.layouts[0]?.geometry ?? {
    ...spec.geometry,
    ...valuesIn(SIZES, spec),
  };
  const form = overrule(config?.form, spec);
  const dump = await context.prepare({ ...form, paths: spec.paths, geometry: { pageSize, oobSize } });
  for (const found of dump.findings) context.onFinding?.(found);
  return dump;
}

export async function openWorkspace(
  { config, ...spec }: WorkspaceSpec,
  context: Context,
): Promise<Workspace> {
  const read = config === undefined ? undefined : await readConfig({ ...spec, config }, context);
  if (!read) refusePresetOptions(spec);
  const dump = await openDump(spec, context, wholeOf(read));
  const opened = read
    ? { ...(await settle(read, dump, spec, context)), dump }
    : await discovered(dump, spec, context);
  if (spec.paths.length > 1 && spec.join === undefined) {
    refuseUnreadFiles(opened.dump, opened.config);
    context.onFinding?.(finding('joined-files', { count: spec.paths.length }));
  }
  const aligned = await alignDump(opened.dump, opened.config, spec, context);
  const markBad = omittedBlocks(aligned, opened.config);
  return { ...opened, dump: aligned, config: withMarkedBlocks(opened.config, { markBad }) };
}

function refusePresetOptions({ ecc, variant, busWidth }: Omit<ConfigSpec, 'config'>): void {
  const [flag] = wordsOf(PRESET_PARAMETERS, { ecc, variant, busWidth });
  if (flag) throw new InputError(`${flag} is for a controller preset. Name one with -c, or drop the option.`);
}

/** A dump with the config that it shows. Throws `FaultError` if it shows none. */
export async function discovered(
  given: Dump,
  spec: Omit<ConfigSpec, 'config'>,
  context: Context,
): Promise<Workspace> {
  const { discover } = await import('./discover');
  const { dump, config, findings } = await discover(given, valuesIn(SIZES, spec), {
    ...context,
    onUpdate: undefined,
  });
  if (!config) throw new FaultError(findings);
  for (const found of findings) context.onFinding?.(found);
  return {
    dump,
    config: withMarkedBlocks(config, spec),
    configFindings: findings,
    detectedWith: valuesIn(SIZES, spec),
  };
}

/** Opens each of the paths as a dump of its own. They share the config, if there is one, fitted on the first. */
export async function openEach(
  { config, ...spec }: FilesSpec & Partial<ConfigSpec>,
  context: Context,
): Promise<Partial<ChosenConfig> & { dumps: Dump[] }> {
  const read = config === undefined ? undefined : await readConfig({ ...spec, config }, context);
  const dumps: Dump[] = [];
  for (const path of spec.paths)
    dumps.push(await openFiles({ ...spec, paths: [path] }, context, wholeOf(read)));
  return { ...(read && dumps.length > 0 && (await settle(read, dumps[0], spec, context))), dumps };
}

const wholeOf = (read: ChosenConfig | string | undefined) =>
  typeof read === 'object' ? read.config : undefined;

async function settle(
  read: ChosenConfig | string,
  dump: Dump,
  spec: Omit<ConfigSpec, 'config'>,
  context: Context,
): Promise<ChosenConfig> {
  const typed = valuesIn(PRESET_PARAMETERS, spec);
  const chosen = typeof read === 'string' ? await fitController(dump, { name: read, typed }, context) : read;
  const form = overruledForm(chosen.config.form, dump.spec);
  return { ...chosen, config: withMarkedBlocks({ ...chosen.config, form }, spec) };
}

export function withMarkedBlocks(
  config: Config,
  { markBad = [], markGood = [] }: Omit<ConfigSpec, 'config'>,
): Config {
  if (markBad.length + markGood.length === 0) return config;
  const [madeBad, madeGood] = [new Set(markBad), new Set(markGood)];
  const both = markBad.find((block) => madeGood.has(block));
  if (both !== undefined) throw new InputError(`Block ${both} is in both --mark-bad and --mark-good.`);
  const joined = (earlier: readonly number[] = [], added: Set<number>, removed: Set<number>) =>
    [...new Set([...earlier, ...added])].filter((block) => !removed.has(block)).sort((a, b) => a - b);
  const { bad, good } = config.blockOverrides ?? {};
  return {
    ...config,
    blockOverrides: { bad: joined(bad, madeBad, madeGood), good: joined(good, madeGood, madeBad) },
  };
}
