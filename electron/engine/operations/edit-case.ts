import type { Bookmark } from '../../../core/case';
import { DUMP_HASHES } from '../options/hashes';
import { path, paths, readNumber, text, texts } from '../options/kinds';
import { CONFIG, FORM, PRESET_PARAMETERS } from '../options/opening';
import { type Option, required, valuesIn, withFlag } from '../options/option';
import { defineOperation } from './operation';

const BOOKMARKS: Option<readonly Omit<Bookmark, 'time'>[]> = {
  schema: ({ z, count, name }) => z.array(z.strictObject({ dumpOffset: count, label: name })),
  flag: {
    usage: '--bookmark <OFFSET=LABEL>',
    help: 'mark a byte of the dump; may be repeated',
    expects: 'an offset and a label, as in 0x84000=environment',
    read(word, earlier = []) {
      const [, offset = '', label] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
      const dumpOffset = readNumber(offset);
      return Number.isSafeInteger(dumpOffset) ? [...earlier, { dumpOffset, label }] : undefined;
    },
  },
};

const OPENING = {
  paths: paths('read', '--dump <FILE>', 'the evidence, or where it has moved to; once for each of its files'),
  config: withFlag(CONFIG, { help: `${CONFIG.flag?.help} (default for a new case: detect it)` }),
};

/** Starts a case, adds to it, or only reads it. */
export default defineOperation({
  reads: 'nothing',
  options: {
    file: required(path('saveCase', '<CASE>', 'the case file, whose name ends in .nandcase')),
    ...OPENING,
    number: text('--number <TEXT>', 'the case number'),
    examiner: text('--examiner <NAME>', 'who takes the steps from now on'),
    notes: texts('--note <TEXT>', 'add a line to the notes; may be repeated'),
    bookmarks: BOOKMARKS,
    ...DUMP_HASHES,
    ...PRESET_PARAMETERS,
    ...FORM,
  },
  async run(request, context) {
    const { editCase } = await import('../case/edit');
    const spec = valuesIn({ ...OPENING, ...PRESET_PARAMETERS, ...FORM }, request);
    return editCase(request.file, { ...request, spec }, context);
  },
});
