/** Writes the JSON Schema of the config format, from the model's description. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { configJsonSchema } from '../core/config/json-schema';
import { ROOT } from './paths';

const filepath = join(ROOT, 'docs', 'config.schema.json');
const style = await resolveConfig(filepath);
writeFileSync(filepath, await format(JSON.stringify(configJsonSchema()), { ...style, filepath }));
