import { InputError } from '../../../core/errors';
import { inputsOf } from '../jobs/inputs';
import { FILE_ADDRESS, LISTING } from '../options/files';
import { count, path, text, toggle } from '../options/kinds';
import { FORCE } from '../options/output';
import { writeWhole } from '../output/write';
import type { Context } from '../context';
import { defineOperation } from './operation';

/** One file, named by its path or its address. It goes to `output`, or else piece by piece into the updates. */
export default defineOperation({
  reads: 'workspace',
  options: {
    path: text('<PATH>', 'as in /etc/hosts, or with its file system in front: system/data/etc/hosts'),
    at: FILE_ADDRESS,
    output: path('saveImage', '-o, --output <FILE>', 'write it here instead of to standard output'),
    ...LISTING,
    earlier: count('--earlier <N>', 'this earlier version of it, where 1 is the oldest', 1),
    keepGoing: toggle('--keep-going', 'give a damaged file too'),
    force: FORCE,
  },
  async run(request, context: Context<Uint8Array>) {
    const { dump, path: name, at: address, output, earlier, keepGoing, force } = request;
    if (name === undefined && !address) throw new InputError('Name a file.');
    const [{ catalogOf }, { findFile }, { judgeFile, piecesOfFile }] = await Promise.all([
      import('../jobs/files/catalog'),
      import('../jobs/files/select'),
      import('../jobs/files/cat'),
    ]);
    return context.job(dump.size, async (job) => {
      const catalog = await catalogOf(job, { ...request, deleted: request.deleted || earlier !== undefined });
      const at = address ?? findFile(catalog, name ?? '', earlier);
      const judged = await judgeFile(job, catalog, at, keepGoing);
      if (judged.entry.verdict === 'damaged' && !keepGoing) return { ...judged, output: null };

      async function copyTo(write: (piece: Uint8Array) => unknown): Promise<null> {
        for await (const piece of piecesOfFile(job, catalog, at)) await write(piece);
        return null;
      }
      if (output === undefined || output === '-')
        return { ...judged, output: await copyTo((piece) => context.onUpdate?.(piece)) };
      return writeWhole([output], { force, inputs: inputsOf(request, dump) }, async (file) => {
        await copyTo((piece) => file.append(piece));
        return { ...judged, output: file.path };
      });
    });
  },
});
