import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../paths';

/** Samples that others wrote. They lie beside the checkout, and suites that need them skip without them. */
export const SHARED = join(ROOT, '../shared');
export const hasShared = existsSync(join(SHARED, 'corpus'));
