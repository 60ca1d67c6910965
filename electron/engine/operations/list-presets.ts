import { didYouMean } from '../../../core/config/nearest';
import { InputError } from '../../../core/errors';
import { text } from '../options/kinds';
import { defineOperation } from './operation';

/** Every preset, or the one that is named. */
export default defineOperation({
  reads: 'nothing',
  options: { name: text('[PRESET]', 'tell more about this one') },
  async run({ name }) {
    const { findPreset, PRESETS } = await import('../../../presets');
    if (name === undefined) return { presets: PRESETS };
    const preset = findPreset(name);
    if (preset) return { presets: [preset] };
    const names = PRESETS.map((each) => each.name);
    throw new InputError(`There is no preset "${name}".${didYouMean(name, names)}`);
  },
});
