/** Configs that need no dump: a file, a device's preset, or a controller's with all its parameters given. */
import { statSync } from 'node:fs';
import { finding } from '../../../core/findings';
import { describeDiagnostic } from '../../../core/config/diagnostics';
import { didYouMean } from '../../../core/config/nearest';
import { InputError } from '../../../core/errors';
import type { Config } from '../../../core/layout/model';
import { PRESET_PARAMETERS } from '../options/opening';
import { valuesIn } from '../options/option';
import type { JobOptions } from '../requests';
import type { ChosenConfig, ConfigSpec, PresetConfig } from './types';

/** A file wins over a preset of its name. A folder does not, since an export may be named after its preset. */
export function namesFile(name: string): boolean {
  if (/[./\\]/.test(name)) return true;
  try {
    return !statSync(name).isDirectory();
  } catch {
    return false;
  }
}

/** A whole config has its own geometry and code, so an option that says otherwise must not pass in silence. */
function refuseContradictions({ layouts }: Config, spec: ConfigSpec): void {
  const subject = typeof spec.config === 'string' ? spec.config : 'this';
  const geometries = layouts.map(({ geometry }) => geometry);
  const refuse = (flag: string, key: string) =>
    new InputError(
      `${flag} is for a controller preset, but ${subject} is a whole config with its own ${key}. ` +
        'Drop the option, or change the config.',
    );
  const sizes = [
    ['--page', 'pageSize', 'pagesize'],
    ['--oob', 'oobSize', 'oobsize'],
    ['--pages-per-block', 'pagesPerBlock', 'pages_per_block'],
  ] as const;
  for (const [flag, field, key] of sizes) {
    const given = spec[field];
    if (given !== undefined && !geometries.some((geometry) => geometry[field] === given)) {
      throw refuse(`${flag} ${given}`, `${key} = ${geometries[0][field]}`);
    }
  }
  if (spec.ecc !== undefined) throw refuse('--ecc', 'ecc_algorithm');
  if (spec.usedOob !== undefined) throw refuse('--used-oob', 'ranges');
  if ((spec.variant ?? spec.busWidth) !== undefined) {
    throw refuse(spec.variant ? '--variant' : '--bus-width', 'ranges');
  }
}

async function readFile(path: string, { onFinding }: JobOptions): Promise<ChosenConfig> {
  const { readConfigFile } = await import('../config-file');
  const { config, diagnostics, text, bytes } = await readConfigFile(path, { complete: true });
  for (const diagnostic of diagnostics) {
    const kind = diagnostic.severity === 'note' ? 'config-note' : 'config-warning';
    onFinding?.(finding(kind, { diagnostic: describeDiagnostic(diagnostic, path) }, { file: path }));
  }
  return { config, configFile: path, configText: text, configBytes: bytes };
}

/** The preset of that name, as a whole config if it is a device's. A controller's gives only its exact name. */
export async function readPreset(name: string): Promise<PresetConfig | string> {
  const { findPreset, PRESETS, resolvePreset } = await import('../../../presets');
  const preset = findPreset(name);
  if (!preset) {
    const names = PRESETS.map((each) => each.name);
    throw new InputError(
      `"${name}" is neither a config file nor a preset.${didYouMean(name, names)} "nandscope list" shows the presets.`,
    );
  }
  if (preset.kind === 'controller') return preset.name;
  return { config: resolvePreset(name), preset: { name: preset.name, parameters: {} } };
}

/** The whole config that `spec` names, or else the name of a controller, whose parameters are yet to be settled. */
export async function readConfig(spec: ConfigSpec, job: JobOptions): Promise<ChosenConfig | string> {
  const { config } = spec;
  const read =
    typeof config !== 'string'
      ? { config }
      : await (namesFile(config) ? readFile(config, job) : readPreset(config));
  if (typeof read !== 'string') refuseContradictions(read.config, spec);
  return read;
}

/** For work without a dump, where a controller takes its driver's choice for each parameter that is not given. */
export async function configAsGiven(spec: ConfigSpec, job: JobOptions): Promise<ChosenConfig> {
  const read = await readConfig(spec, job);
  if (typeof read !== 'string') return read;
  const { resolvePreset } = await import('../../../presets');
  const parameters = valuesIn(PRESET_PARAMETERS, spec);
  return { config: resolvePreset(read, parameters), preset: { name: read, parameters } };
}
