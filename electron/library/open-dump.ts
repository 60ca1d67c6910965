import { parseConfig } from '../../core/config';
import { InputError } from '../../core/errors';
import { assess, distinct, type Finding, worded } from '../../core/findings';
import type { Config } from '../../core/layout/model';
import { Engine } from '../engine';
import { withKnownSizes } from '../engine/form';
import { detect } from '../engine/operations';
import type { Operation, Request } from '../engine/operations/operation';
import { FORM, MARKS, PRESET_PARAMETERS, SIZES, THREADS } from '../engine/options/opening';
import { type Options, type Values, valuesIn } from '../engine/options/option';
import { SCHEMAS } from '../engine/options/schemas';
import type { JobOptions } from '../engine/requests';
import type { Dump } from '../engine/source';
import { discovered } from '../engine/workspace/open';
import type { Context } from '../engine/context';
import type { Workspace } from '../engine/workspace/types';
import type * as Api from './api';

const OPENING = { ...PRESET_PARAMETERS, ...FORM, ...MARKS, threads: THREADS };

type Spec = Values<typeof OPENING> & { readonly paths: readonly string[] };

/** A caller in plain JavaScript has no types to catch a mistyped option. */
function checked<Table extends Options>(table: Table, values: object): Values<Table> {
  const fields = Object.entries(table).map(([key, { schema, required }]) => [
    key,
    required ? schema(SCHEMAS) : schema(SCHEMAS).optional(),
  ]);
  const { error } = SCHEMAS.z.strictObject(Object.fromEntries(fields)).safeParse(values);
  if (error) throw new InputError(SCHEMAS.z.prettifyError(error));
  return values as Values<Table>;
}

function parsed({ toml, keyFiles = {} }: Api.ConfigText): Config {
  const readKeyFile = (name: string) => {
    if (!Object.hasOwn(keyFiles, name)) throw new InputError(`keyFiles has no "${name}".`);
    return keyFiles[name];
  };
  return parseConfig(toml, { complete: true, readKeyFile }).config;
}

/** One dump with an engine of its own, so that closing it leaves nothing running. */
export class OpenDump implements Api.Dump {
  private readonly engine: Engine;
  private readonly closing = new AbortController();
  private readonly running = new Set<Promise<unknown>>();
  /** About the dump and its config. They are part of every result. */
  private readonly findings: Finding[] = [];
  private dump!: Dump;
  private workspace?: Workspace;

  private constructor(private readonly spec: Spec) {
    this.engine = new Engine({ threads: spec.threads });
  }

  static async open(paths: readonly string[], { config, signal, onProgress, ...rest }: Api.OpenOptions) {
    if (!SCHEMAS.paths.min(1).safeParse(paths).success) throw new InputError('Give the path of a dump.');
    const opened = new OpenDump({ ...checked(OPENING, rest), paths });
    try {
      await opened.track({ signal, onProgress }, (job) => opened.load(config, job));
      return opened;
    } catch (error) {
      await opened.close();
      throw error;
    }
  }

  static of(dump: Api.Dump): OpenDump {
    if (!(dump instanceof OpenDump)) throw new InputError('Give a dump from openDump().');
    return dump;
  }

  get size(): number {
    return this.dump.size;
  }

  async close(): Promise<void> {
    this.closing.abort(new InputError('The dump is closed.'));
    await Promise.allSettled(this.running);
    await this.engine.close();
  }

  detect({ signal, onProgress, ...rest }: Api.JobOptions) {
    const request = { dump: this.dump, ...checked({}, rest), ...valuesIn(SIZES, this.spec) };
    return this.track({ signal, onProgress }, async (job) =>
      this.judged(await this.engine.run(detect, request, job)),
    );
  }

  run<Table extends Options, Result extends { findings: readonly Finding[] }, Update>(
    operation: Operation<'workspace', Table, Result, Update>,
    { signal, onProgress, ...values }: Api.JobOptions & Values<NoInfer<Table>>,
    onUpdate?: (update: Update) => unknown,
  ) {
    return this.track({ signal, onProgress }, async (job) => {
      const options = checked(operation.options, values);
      this.workspace ??= await this.lend(job, (context) => discovered(this.dump, this.spec, context));
      const request = { ...options, ...this.workspace } as Request<'workspace', Table>;
      return this.judged(await this.engine.run(operation, request, { ...job, onUpdate }));
    });
  }

  private async load(config: Api.OpenOptions['config'], job: JobOptions): Promise<void> {
    const { engine, spec } = this;
    if (config === undefined) {
      this.dump = await engine.openDump(spec, job);
      return;
    }
    const text = typeof config === 'function' ? config(await this.geometry(job)) : config;
    this.workspace = await engine.open(
      { ...spec, config: typeof text === 'string' ? text : parsed(text) },
      job,
    );
    this.dump = this.workspace.dump;
  }

  private async geometry(job: JobOptions): Promise<Api.Geometry> {
    const dump = await this.engine.openDump(this.spec, job);
    try {
      const hints = withKnownSizes(dump, valuesIn(SIZES, this.spec));
      const guess = await this.lend(job, ({ task }) => task('guessGeometry', { dump, hints }));
      if (!guess?.clear)
        throw new InputError('The dump does not show its page sizes. Give pageSize and oobSize.');
      return guess.geometry;
    } finally {
      this.engine.release(dump);
    }
  }

  private lend<Result>(job: JobOptions, work: (context: Context) => Promise<Result>): Promise<Result> {
    return this.engine.run(
      { reads: 'nothing', options: {}, run: (_, context: Context) => work(context) },
      {},
      job,
    );
  }

  private judged<Result extends { findings: readonly Finding[] }>(result: Result) {
    const findings = distinct([...result.findings, ...this.findings]);
    const { status, verdict } = assess(findings);
    return { ...result, status, verdict, findings: findings.map(worded) };
  }

  /** `close` cancels the work, and waits until that has cleaned up. */
  private async track<Result>(
    { signal, onProgress }: Api.JobOptions,
    work: (job: JobOptions) => Promise<Result>,
  ) {
    const either = AbortSignal.any([this.closing.signal, ...(signal ? [signal] : [])]);
    either.throwIfAborted();
    const running = work({ signal: either, onProgress, onFinding: (found) => this.findings.push(found) });
    this.running.add(running);
    try {
      return await running;
    } finally {
      this.running.delete(running);
    }
  }
}
