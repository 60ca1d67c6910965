import { GEOMETRY, PARAMETERS } from '../options/data';
import { data } from '../options/kinds';
import { required } from '../options/option';
import type { PresetConfig } from '../workspace/types';
import { readPreset } from '../workspace/whole-config';
import { defineOperation } from './operation';

/** A preset's config, with exactly these parameters. A controller takes `geometry`, and a device has its own. */
export default defineOperation({
  reads: 'dump',
  options: { name: required(data(({ name }) => name)), parameters: PARAMETERS, geometry: GEOMETRY },
  async run({ dump, geometry, ...asked }, context): Promise<PresetConfig> {
    const name = await readPreset(asked.name);
    if (typeof name !== 'string') return name;
    const parameters = { ...asked.parameters, ...geometry };
    const config = await context.task('resolvePreset', { dump, name, parameters });
    return { config, preset: { name, parameters } };
  },
});
