import { InputError } from '../../../core/errors';
import { storedForm } from '../../../core/input';
import { makeLayout, wholeChipConfig } from '../../../core/layout/layout';
import type { Geometry } from '../../../core/layout/model';
import { withKnownSizes } from '../form';
import { GEOMETRY, PARAMETERS } from '../options/data';
import { data } from '../options/kinds';
import { PRESET_PARAMETERS, SIZES } from '../options/opening';
import { valuesIn } from '../options/option';
import { fitController } from '../workspace/controller';
import type { ChosenConfig } from '../workspace/types';
import { readPreset } from '../workspace/whole-config';
import { defineOperation } from './operation';

interface FirstConfig extends ChosenConfig {
  /** The sizes that nobody gave. */
  readonly guessed: Partial<Geometry>;
  /** The bytes of a header that was found, and that the config skips. */
  readonly header: number;
  /** Why the config is empty although a preset was named. */
  readonly problem?: string;
}

/**
 * What to start with on a dump that came without a config file: the named preset, or else an empty layout. A dump is
 * worth looking at whatever it holds, so where it does not show its geometry, `otherwise` is taken.
 */
export default defineOperation({
  reads: 'dump',
  options: { preset: data(({ name }) => name), parameters: PARAMETERS, otherwise: GEOMETRY },
  async run({ dump, preset, parameters = {}, otherwise }, context): Promise<FirstConfig> {
    const given = valuesIn(SIZES, parameters);
    const isGiven = given.pageSize !== undefined && given.oobSize !== undefined;
    const guess = isGiven
      ? null
      : await context.task('guessGeometry', { dump, hints: withKnownSizes(dump, given) });
    const likeliest = guess?.geometry ?? { ...otherwise, ...dump.geometry };
    const geometry = { ...likeliest, ...given };
    const guessed = Object.fromEntries(Object.entries(likeliest).filter(([key]) => !(key in given)));
    const header = guess?.clear && !dump.spec.skip ? guess.skip : 0;
    const pages = header > 0 ? context.reshape(dump, { ...dump.spec, skip: header }) : dump;

    function inForm(chosen: ChosenConfig): FirstConfig {
      const form = { ...chosen.config.form, ...storedForm(pages.spec) };
      return {
        ...chosen,
        config: { ...chosen.config, ...(Object.keys(form).length > 0 && { form }) },
        guessed,
        header,
      };
    }

    const empty = inForm({ config: wholeChipConfig(makeLayout(geometry)) });
    if (preset === undefined) return empty;
    try {
      const name = await readPreset(preset);
      if (typeof name !== 'string') return inForm(name);
      const typed = valuesIn(PRESET_PARAMETERS, parameters);
      return inForm(await fitController(pages, { name, typed, otherwise: geometry }, context));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { ...empty, problem: error.message };
    }
  },
});
