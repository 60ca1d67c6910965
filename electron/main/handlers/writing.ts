import type { Dump } from '../../engine';
import { OutputExistsError } from '../../engine/output';
import type { Handlers } from '../ipc/dispatcher';
import { askToReplace } from '../prompts';
import type { Context } from './context';

/** The engine's jobs that write files. */
export function writingHandlers({ window, engine, dumps, chosen }: Context) {
  /** The save dialog has asked before replacing a file, but the open dump is never replaced. */
  function imageAt(output: string) {
    chosen.check('saveImage', output);
    return { output, force: true, openFiles: dumps.files };
  }

  return {
    async export({ dump, ...request }, job) {
      chosen.check('exportFolder', request.directory);
      chosen.check('read', request.configFile);
      const run = (force: boolean) =>
        dumps.use(dump, (open) => engine.export(open, { ...request, force }, job));
      const result = await run(false).catch(async (error) => {
        if (!(error instanceof OutputExistsError)) throw error;
        return (await askToReplace(window, error.paths)) ? run(true) : null;
      });
      if (result) chosen.grant([result.reports.html], 'reveal', 'openReport');
      return result;
    },

    async encode(request, job) {
      chosen.check('read', request.data);
      return engine.encode({ ...request, ...imageAt(request.output) }, job);
    },

    async repair({ dump, config, output }, job) {
      const image = imageAt(output);
      return dumps.use(dump, (open) => engine.repair(open, { config, ...image }, job));
    },

    async merge({ paths, config, output }, job) {
      chosen.check('read', ...paths);
      const image = imageAt(output);
      const reads: Dump[] = [];
      try {
        for (const path of paths) reads.push(await engine.open({ paths: [path], ...config?.form }, job));
        return await engine.merge(reads, { config, ...image }, job);
      } finally {
        for (const read of reads) engine.release(read);
      }
    },
  } satisfies Partial<Handlers>;
}
