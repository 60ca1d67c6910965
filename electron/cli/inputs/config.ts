/** What `-c` names, and what the other options add to it. */
import { statSync } from 'node:fs';
import { describeDiagnostic } from '../../../core/config/diagnostics';
import { didYouMean } from '../../../core/config/nearest';
import type { PresetParameters } from '../../../core/detect/rank';
import { InputError } from '../../../core/errors';
import { DEFAULT_PAGES_PER_BLOCK } from '../../../core/layout/layout';
import type { Config } from '../../../core/layout/model';
import { readConfigFile } from '../../engine/config-file';
import type { ConfigInput } from '../../engine/requests';
import type { ConfigOptions, PresetOptions } from '../options';
import type { Terminal } from '../terminal/terminal';

export interface LoadedConfig extends ConfigInput {
  /** Of a file, with its comments. */
  readonly text?: string;
  /** Of a preset: its name, and the options that settle its parameters. */
  readonly preset?: readonly string[];
}

export function presetParameters(options: PresetOptions): PresetParameters {
  const { page, oob, pagesPerBlock, ecc, busWidth, variant } = options;
  const all = Object.entries({ pageSize: page, oobSize: oob, pagesPerBlock, ecc, busWidth, variant });
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}

/** Parameters as they are typed. Those that are the same for every preset by default are left out. */
export function presetFlags({
  pageSize,
  oobSize,
  pagesPerBlock,
  ecc,
  busWidth,
  variant,
}: PresetParameters): string {
  const flags = {
    page: pageSize,
    oob: oobSize,
    'pages-per-block': pagesPerBlock === DEFAULT_PAGES_PER_BLOCK ? undefined : pagesPerBlock,
    ecc,
    'bus-width': busWidth === 8 ? undefined : busWidth,
    variant,
  };
  return Object.entries(flags)
    .flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag} ${value}`]))
    .join(' ');
}

/** A file wins over a preset of its name. A folder does not, since an export may be named after its preset. */
function namesFile(name: string): boolean {
  if (/[./\\]/.test(name)) return true;
  try {
    return !statSync(name).isDirectory();
  } catch {
    return false;
  }
}

/** A whole config has its own geometry and code, so an option that says otherwise must not pass in silence. */
function refuseContradictions({ layouts }: Config, options: ConfigOptions): void {
  const geometries = layouts.map(({ geometry }) => geometry);
  const refuse = (flag: string, key: string) =>
    new InputError(
      `${flag} is for a controller preset, but ${options.config} is a whole config with its own ${key}. ` +
        'Drop the option, or change the config.',
    );
  const sizes = [
    ['--page', options.page, 'pageSize', 'pagesize'],
    ['--oob', options.oob, 'oobSize', 'oobsize'],
    ['--pages-per-block', options.pagesPerBlock, 'pagesPerBlock', 'pages_per_block'],
  ] as const;
  for (const [flag, given, field, key] of sizes) {
    if (given !== undefined && !geometries.some((geometry) => geometry[field] === given)) {
      throw refuse(`${flag} ${given}`, `${key} = ${geometries[0][field]}`);
    }
  }
  if (options.ecc !== undefined) throw refuse('--ecc', 'ecc_algorithm');
  if ((options.variant ?? options.busWidth) !== undefined) {
    throw refuse(options.variant ? '--variant' : '--bus-width', 'ranges');
  }
}

async function readFile(path: string, terminal: Terminal): Promise<LoadedConfig> {
  const { config, diagnostics, text } = await readConfigFile(path, { complete: true });
  for (const diagnostic of diagnostics) {
    const label = diagnostic.severity === 'note' ? 'note' : 'warning';
    terminal.remark({ code: 'config', message: describeDiagnostic(diagnostic, path) }, label);
  }
  return { config, configFile: path, text };
}

async function readDevice(name: string): Promise<LoadedConfig | undefined> {
  const { findPreset, PRESETS, resolvePreset } = await import('../../../presets');
  const preset = findPreset(name);
  if (!preset) {
    const hint = didYouMean(
      name,
      PRESETS.map((each) => each.name),
    );
    throw new InputError(
      `"${name}" is neither a config file nor a preset.${hint} "nandscope list" shows the presets.`,
    );
  }
  return preset.kind === 'device' ? { config: resolvePreset(name), preset: [preset.name] } : undefined;
}

/** A file or a device's preset. Nothing for a controller's preset, which still needs its parameters. */
export async function loadWholeConfig(
  options: ConfigOptions,
  terminal: Terminal,
): Promise<LoadedConfig | undefined> {
  const name = options.config;
  const loaded = await (namesFile(name) ? readFile(name, terminal) : readDevice(name));
  if (loaded) refuseContradictions(loaded.config, options);
  return loaded;
}

export function withMarkedBlocks(config: Config, { markBad = [], markGood = [] }: ConfigOptions): Config {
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
