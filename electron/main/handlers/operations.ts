/** Serves the table of operations to the page, within what the user has chosen. */
import { join } from 'node:path';
import type { RunOptions } from '../../engine';
import * as OPERATIONS from '../../engine/operations';
import type { AnyOperation } from '../../engine/operations/operation';
import { pathsIn } from '../../engine/options/option';
import { OutputExistsError } from '../../engine/output';
import { identityAt } from '../../engine/paths';
import { CONFIG_COPY } from '../../engine/report/config';
import type { OperationName } from '../../protocol';
import type { Handlers } from '../ipc/dispatcher';
import { askToReplace } from '../prompts';
import { Declined } from '../refusal';
import type { Context } from './context';

/** What the page sends beside an operation's options. It knows the dump by an id. */
interface Sent {
  readonly dump?: number;
  readonly configFile?: string;
  readonly directory?: string;
}

/** An export keeps a copy of its config. With that very copy open, the next export into the folder may replace it. */
function configFileOf({ configFile, directory }: Sent): string | undefined {
  if (configFile === undefined || directory === undefined) return configFile;
  return identityAt(configFile) === identityAt(join(directory, CONFIG_COPY)) ? undefined : configFile;
}

export function operationHandlers({ window, engine, dumps, chosen }: Context) {
  async function serve(operation: AnyOperation, sent: Sent, job: RunOptions<unknown>) {
    const paths = pathsIn(operation.options, sent);
    for (const { path, use } of paths) chosen.check(use, path);
    chosen.check('read', sent.configFile);
    const openFiles = dumps.files;

    function run(force: boolean) {
      const request = { ...sent, configFile: configFileOf(sent), force, openFiles };
      if (operation.reads === 'nothing') return engine.run(operation, request, job);
      return dumps.use(Number(sent.dump), (dump) => engine.run(operation, { ...request, dump }, job));
    }

    // The dialog that chose a file has asked before replacing it. One that chose a folder has not.
    const uses = paths.map(({ use }) => use);
    const isConfirmed =
      (uses.includes('saveImage') || uses.includes('saveCase')) && !uses.includes('exportFolder');
    const result = await run(isConfirmed).catch(async (error) => {
      if (!(error instanceof OutputExistsError)) throw error;
      if (!(await askToReplace(window, error.paths))) throw new Declined();
      return run(true);
    });
    chosen.grant(operation.reports?.(result) ?? [], 'reveal', 'openReport');
    chosen.grant(operation.leadsTo?.(result) ?? [], 'read');
    return result;
  }

  const handlers = Object.entries(OPERATIONS).map(([name, operation]) => [
    name,
    (sent: Sent, job: RunOptions<unknown>) => serve(operation as AnyOperation, sent, job),
  ]);
  return Object.fromEntries(handlers) as Pick<Handlers, OperationName>;
}

/** Quitting while one of these runs would cost the user a file. */
export const WRITING_OPERATIONS = (Object.keys(OPERATIONS) as OperationName[]).filter((name) =>
  Object.values((OPERATIONS[name] as AnyOperation).options).some(
    ({ use, notFromWindow }) => !notFromWindow && (use === 'saveImage' || use === 'exportFolder'),
  ),
);
