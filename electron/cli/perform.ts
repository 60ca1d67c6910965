/** What every command does: gather the options, open what the operation reads, run it, and show the result. */
import { namesCase, type StepResult } from '../../core/case';
import { InputError } from '../../core/errors';
import type { Subject } from '../engine/operations/operation';
import { toggle } from '../engine/options/kinds';
import { CONFIG, DUMP_PATHS, FORM, MARKS, PRESET_PARAMETERS, THREADS } from '../engine/options/opening';
import { valuesIn, withFlag, type Options } from '../engine/options/option';
import type { WorkspaceSpec } from '../engine/workspace/types';
import type { Command } from './command';
import type { Session } from './session';

/** The options that open what an operation reads. The help lists its own between them. */
const OPENING: Readonly<Record<Subject, { before?: Options; after?: Options }>> = {
  workspace: {
    before: {
      paths: DUMP_PATHS,
      config: withFlag(CONFIG, { help: `${CONFIG.flag?.help} (default: detect it)` }),
    },
    after: { ...MARKS, ...PRESET_PARAMETERS, ...FORM },
  },
  dump: { before: { paths: DUMP_PATHS }, after: FORM },
  nothing: {},
};

const JSON_OPTION = toggle('--json', 'print one JSON document');

export function optionsOf({ operation, instant }: Command): Options {
  const { before, after } = OPENING[operation.reads];
  return {
    ...before,
    ...operation.options,
    ...after,
    ...(!instant && { threads: THREADS }),
    json: JSON_OPTION,
  };
}

async function open(reads: Subject, spec: WorkspaceSpec, { engine, job }: Session): Promise<object> {
  if (reads === 'workspace') return engine.open(spec, job);
  return reads === 'dump' ? { dump: await engine.openDump(spec, job) } : {};
}

/** The key of the option that sends its output to standard output, if one does. */
function pipedOption(options: Options, values: Record<string, unknown>): string | undefined {
  const keys = Object.keys(options).filter(
    (key) => (options[key].use ?? 'read') !== 'read' && values[key] === '-',
  );
  if (keys.length > 1) throw new InputError('Only one output can go to standard output.');
  return keys.at(0);
}

/** Runs the operation, with an output that is named "-" going to standard output. */
async function run(command: Command, request: object, piped: string | undefined, session: Session) {
  const start = (asked: object) =>
    session.engine.run(command.operation, asked, {
      ...session.job,
      onUpdate: command.showUpdate && ((update) => command.showUpdate?.(update, request, session)),
    });
  if (piped === undefined) return start(request);
  const { throughFile } = await import('./standard-output');
  return throughFile(session.terminal, (path) => start({ ...request, [piped]: path }));
}

function reserveOutput({ operation, piped, writesText }: Command, key: string, { terminal }: Session): void {
  const { use } = operation.options[key];
  if (!piped && use !== 'saveImage' && use !== 'saveConfig') {
    throw new InputError(
      '"-" means standard output, which cannot take this. For a file or folder of that name, write "./-".',
    );
  }
  terminal.reserveOutput(writesText || use === 'saveConfig');
}

/** `typed` are the values of `optionsOf(asked)`, which the flags have checked. */
export async function perform(
  name: string,
  asked: Command,
  typed: Record<string, unknown>,
  session: Session,
): Promise<void> {
  const piped = pipedOption(asked.operation.options, typed);
  if (piped) reserveOutput(asked, piped, session);
  const command = piped && typeof asked.piped === 'object' ? asked.piped : asked;
  const { operation, instant } = command;
  await session.startEngine(valuesIn({ threads: THREADS }, typed).threads);
  if (!instant) await session.prepareForJobs();

  const [first, ...others] = operation.reads === 'nothing' ? [] : (typed.paths as string[]);
  const onCase = first && others.length === 0 && namesCase(first) ? await import('./on-case') : undefined;
  const values = (await onCase?.valuesOnCase(first, optionsOf(asked), typed)) ?? typed;
  const opened = await open(operation.reads, values as WorkspaceSpec, session);
  const request = {
    ...valuesIn(operation.options, values),
    ...opened,
    ...(onCase && { openFiles: [first] }),
  };
  const result = await run(command, request, asked.piped ? undefined : piped, session);
  const step = { ...(result as StepResult), ...(piped && { path: undefined }) };
  await onCase?.recordStep(first, name, valuesIn(optionsOf(asked), { ...typed, paths: undefined }), step);
  await command.show?.(result, request, session);
}
