/** What every command does: gather the options, open what the operation reads, run it, and show the result. */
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

/** `values` are those of `optionsOf(command)`, which the flags have checked. */
export async function perform(command: Command, values: object, session: Session): Promise<void> {
  const { operation, instant } = command;
  await session.startEngine(valuesIn({ threads: THREADS }, values).threads);
  if (!instant) await session.prepareForJobs();
  const opened = await open(operation.reads, values as WorkspaceSpec, session);
  const request = { ...valuesIn(operation.options, values), ...opened };
  const result = await session.engine.run(operation, request, {
    ...session.job,
    onUpdate: command.showUpdate && ((update) => command.showUpdate?.(update, request, session)),
  });
  await command.show?.(result, request, session);
}
