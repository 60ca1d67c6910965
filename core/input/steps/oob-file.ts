/** The main bytes in one file and the OOB bytes in another, as some programmers save them. */
import { InputError } from '../../errors';
import { finding } from '../../findings';
import type { PageSizes } from '../plan';
import { defineStep, file, jointName, totalSize, type StepContext, type Stream } from '../step';
import { weave, wovenOrigin, wovenReader } from '../weave';
import { interleavePages } from './interleave';

/** Commonest first, since the sizes of two files give only a ratio. */
const PAGE_SIZES = [2048, 4096, 8192, 16384, 512];

/** What is not given comes from the sizes of the files. */
function pageSizes(dataSize: number, { plan, name }: Stream, { given, report }: StepContext): PageSizes {
  const fits = (given.pageSize ? [given.pageSize] : PAGE_SIZES)
    .filter((pageSize) => dataSize % pageSize === 0)
    .map((pageSize) => ({ pageSize, oobSize: plan.size / (dataSize / pageSize) }))
    .filter(({ oobSize }) => Number.isInteger(oobSize));

  if (given.oobSize === 0) throw new InputError(`The OOB size is 0, so ${name} has no place. Set --oob.`);
  if (given.pageSize && given.oobSize) {
    if (fits.length > 0 && fits[0].oobSize !== given.oobSize) {
      throw new InputError(
        `The OOB file ${name} holds ${fits[0].oobSize} bytes for each ${given.pageSize}-byte page, not ` +
          `${given.oobSize}. Check that it is whole and belongs to this dump, or change the OOB size.`,
      );
    }
    return { pageSize: given.pageSize, oobSize: given.oobSize };
  }

  const candidates = fits.filter(({ oobSize }) => oobSize === (given.oobSize ?? oobSize));
  if (candidates.length === 0) {
    throw new InputError(
      `The size of the OOB file ${name} does not show how it divides into pages. Give --page and --oob.`,
    );
  }
  const [taken, ...others] = candidates.map(({ pageSize, oobSize }) => `${pageSize}+${oobSize}`);
  if (others.length > 0) report(finding('page-sizes-assumed', { taken, others }, { file: name }));
  return candidates[0];
}

export const oobFile = defineStep({
  kind: 'oob-file',
  settings: {
    oobFile: file({
      flag: '--oob-file',
      label: 'OOB file',
      role: 'oob',
      help: 'the OOB bytes, where DUMP holds only the main bytes',
      pageSizes: () => 'tells',
      describe: () => 'OOB in a file of its own',
    }),
  },

  apply(stage, form, context) {
    const { streams, told } = stage;
    if (form.oobFile === undefined) return stage;
    if (told) throw new InputError(`${jointName(streams)} is a text capture: it cannot take an OOB file.`);
    const oob = context.sideFile('oob');
    const sizes = pageSizes(totalSize(streams), oob, context);
    // The OOB file is in the chip's order, so the pages of dies are put in that order first.
    const data = interleavePages(streams, sizes.pageSize, context);
    const woven = weave('oob-file', [data, oob], [sizes.pageSize, sizes.oobSize], context);
    return { streams: [woven], told: sizes, used: sizes };
  },

  reader: wovenReader,
  origin: wovenOrigin,
});
