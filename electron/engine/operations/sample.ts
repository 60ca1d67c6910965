import { path } from '../options/kinds';
import { required } from '../options/option';
import { FORCE } from '../options/output';
import { saveFile } from '../output';
import { defineOperation } from './operation';

/** Writes the generated dump. */
export default defineOperation({
  reads: 'nothing',
  options: { output: required(path('saveImage', '-o, --output <DUMP>', 'the dump to write')), force: FORCE },
  async run({ output, force, openFiles }) {
    const { generateSample } = await import('../../../core/sample');
    const raw = generateSample();
    return { path: await saveFile(output, raw, { force, inputs: openFiles }), size: raw.length };
  },
});
