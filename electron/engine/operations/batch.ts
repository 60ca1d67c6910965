import type { BatchRow } from '../../../core/results/batch';
import { path, paths } from '../options/kinds';
import { CONFIG, FORM_OF_EACH, PRESET_PARAMETERS } from '../options/opening';
import { required, valuesIn, withFlag } from '../options/option';
import { FORCE } from '../options/output';
import { wordsOf } from '../options/words';
import { openWorkspace } from '../workspace/open';
import type { Context } from '../context';
import { readConfig } from '../workspace/whole-config';
import extract from './extract';
import { defineOperation } from './operation';

const { partitions, badBlocks, withSpare, rescue, keepGoing, deleted, md5, sha1, flips } = extract.options;
const FOR_EACH = { partitions, badBlocks, withSpare, rescue, keepGoing, deleted, md5, sha1, flips };
const OPENING = { ...PRESET_PARAMETERS, ...FORM_OF_EACH };

/** Extracts each dump into a folder of its own, and keeps one table of verdicts. Each row is an update. */
export default defineOperation({
  reads: 'nothing',
  options: {
    paths: required(paths('read', '<DUMP...>', 'the dumps, each in one file')),
    config: withFlag(CONFIG, { help: `${CONFIG.flag?.help} (default: detect it for each)` }),
    directory: required(
      path('exportFolder', '-o, --output <DIR>', 'the folder for the table, and a folder for each dump'),
    ),
    ...FOR_EACH,
    force: withFlag(FORCE, { help: 'do again what an earlier run has done' }),
    ...OPENING,
  },
  async run(request, context: Context<BatchRow>) {
    const { batch } = await import('../jobs/batch');
    const { config, openFiles } = request;
    // A faulty config ends the batch at once, instead of failing each dump.
    const read = config === undefined ? null : await readConfig({ ...request, config }, context);
    const settings = [
      typeof read === 'string' ? read : read?.config,
      wordsOf({ ...FOR_EACH, ...OPENING }, request),
    ];

    async function treat(dumpPath: string, directory: string, force: boolean) {
      const opened: Parameters<Context['release']>[0][] = [];
      const own: Context = {
        ...context,
        onFinding: undefined,
        onUpdate: undefined,
        async prepare(spec) {
          opened.push(await context.prepare(spec));
          return opened[opened.length - 1];
        },
      };
      try {
        const workspace = await openWorkspace(
          { ...valuesIn(OPENING, request), paths: [dumpPath], config },
          own,
        );
        return await extract.run(
          { ...valuesIn(FOR_EACH, request), ...workspace, directory, force, openFiles },
          own,
        );
      } finally {
        opened.forEach(context.release);
      }
    }
    return batch({ ...request, force: request.force, settings, treat }, context);
  },
});
