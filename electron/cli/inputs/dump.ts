import { overrule, overruledForm } from '../../../core/input';
import type { Config } from '../../../core/layout/model';
import type { Dump, DumpSpec, Engine } from '../../engine';
import type { ConfigOptions, DumpOptions, ReadOptions } from '../options';
import type { Session } from '../session';
import type { Terminal } from '../terminal/terminal';
import { loadWholeConfig, presetParameters, withMarkedBlocks, type LoadedConfig } from './config';

/** A dump and the config to read it with. The config's `form` is the shape that the dump was opened in. */
export interface Inputs extends LoadedConfig {
  readonly engine: Engine;
  readonly dump: Dump;
}

/** Options overrule the config. */
export function dumpSpec(paths: readonly string[], options: DumpOptions, config?: Config): DumpSpec {
  const { pageSize = options.page, oobSize = options.oob } = config?.layouts[0].geometry ?? {};
  return { paths, ...overrule(config?.form, options), geometry: { pageSize, oobSize } };
}

export async function openInputs(
  paths: readonly string[],
  options: ReadOptions,
  session: Session,
): Promise<Inputs> {
  const { terminal } = session;
  const whole = await loadWholeConfig(options, terminal);
  const engine = await session.startEngine(options.threads);
  const dump = await openDump(engine, dumpSpec(paths, options, whole?.config), session);
  if (paths.length > 1 && options.join === undefined) {
    const message = `The ${paths.length} files are joined end to end. For several reads of one chip, use "nandscope merge".`;
    terminal.remark({ code: 'dump-form', message }, 'note');
  }
  return { ...(await completeConfig(whole, options, dump, terminal)), engine, dump };
}

/** The whole config, or else the controller's preset fitted to the dump, with what the options change in it. */
export async function completeConfig(
  whole: LoadedConfig | undefined,
  options: ConfigOptions,
  dump: Dump,
  terminal: Terminal,
): Promise<LoadedConfig> {
  const loaded =
    whole ??
    (await import('./controller')).fitController(options.config, presetParameters(options), dump, terminal);
  const config = { ...loaded.config, form: overruledForm(loaded.config.form, dump.spec) };
  return { ...loaded, config: withMarkedBlocks(config, options) };
}

export async function openDump(engine: Engine, spec: DumpSpec, { job, terminal }: Session): Promise<Dump> {
  const dump = await engine.open(spec, job);
  terminal.warn(dump.warnings.map((message) => ({ code: 'dump-form', message })));
  return dump;
}
