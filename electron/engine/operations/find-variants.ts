import { formOf } from '../form';
import { data } from '../options/kinds';
import { required } from '../options/option';
import { defineOperation } from './operation';

/** Small changes to the named layout, or to the dump's form, under which more decodes. Each config has its whole form. */
export default defineOperation({
  reads: 'workspace',
  options: { layout: required(data(({ name }) => name)) },
  run: ({ dump, config, layout }, context) =>
    context.task('findVariants', { dump, config: { ...config, form: formOf(dump) }, layout }),
});
