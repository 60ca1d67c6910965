import { createHash } from 'node:crypto';
import { inputsOf } from '../jobs/inputs';
import { LISTING } from '../options/files';
import { path } from '../options/kinds';
import { required } from '../options/option';
import { FORCE } from '../options/output';
import { writeWhole } from '../output/write';
import { bodyLine } from '../report/body-file';
import { TextBuffer, utf8 } from '../report/text-buffer';
import { defineOperation } from './operation';

/** Writes every entry with its times as a Sleuth Kit body file. */
export default defineOperation({
  reads: 'workspace',
  options: {
    output: required(path('saveImage', '-o, --output <BODY>', 'the body file to write')),
    ...LISTING,
    force: FORCE,
  },
  async run(request, context) {
    const { listFiles } = await import('../jobs/files/list');
    const { dump, output, force } = request;
    return writeWhole([output], { force, inputs: inputsOf(request, dump) }, async (file) => {
      const { fileSystems, counts, findings } = await context.job(dump.size, (job) =>
        listFiles(job, { ...request, hash: false }),
      );
      const hash = createHash('sha256');
      const out = new TextBuffer(file, hash);
      for (const { name, entries } of fileSystems) {
        for (const entry of entries) if (out.text(utf8(bodyLine(name, entry))).isFull) await out.flush();
      }
      await out.flush();
      const lines = fileSystems.reduce((sum, { entries }) => sum + entries.length, 0);
      return { path: file.path, sha256: hash.digest('hex'), lines, counts, findings };
    });
  },
});
