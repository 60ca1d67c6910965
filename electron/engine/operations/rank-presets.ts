import type { GeometryHints } from '../../../core/detect/result';
import { combineForms, storedForm } from '../../../core/input';
import { wholeChipConfig } from '../../../core/layout/layout';
import type { Config } from '../../../core/layout/model';
import type { RankedPreset } from '../../../presets/rank';
import { withKnownSizes } from '../form';
import { data } from '../options/kinds';
import { readPreset } from '../workspace/whole-config';
import { defineOperation } from './operation';

interface Offer extends RankedPreset {
  /** With its whole form, if it needs a header to be skipped. */
  readonly config: Config;
  /** It decoded under the guessed block size, which is thus not its own, and the user's may replace it. */
  readonly takesAnyBlockSize: boolean;
}

/** The presets that decode a sample of the dump, best first, each as a config with its best parameters. */
export default defineOperation({
  reads: 'dump',
  options: { hints: data<GeometryHints>(({ sizeHints }) => sizeHints) },
  async run({ dump, hints = {} }, context) {
    const ranking = await context.task('rankPresets', { dump, hints: withKnownSizes(dump, hints) });
    const { skip, geometry } = ranking.guess ?? {};
    const form = skip ? storedForm(combineForms(dump.spec, { skip })) : undefined;

    async function offer(ranked: RankedPreset): Promise<Offer> {
      const read = await readPreset(ranked.name);
      if (typeof read !== 'string') return { ...ranked, config: read.config, takesAnyBlockSize: false };
      return {
        ...ranked,
        config: { ...wholeChipConfig(ranked.layout), ...(form && { form }) },
        takesAnyBlockSize: ranked.layout.geometry.pagesPerBlock === geometry?.pagesPerBlock,
      };
    }
    return { ...ranking, presets: await Promise.all(ranking.presets.map(offer)) };
  },
});
