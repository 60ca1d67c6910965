/** What the schemas of options are built from. Only code that checks messages imports this, as it loads zod. */
import * as z from 'zod';
import { CASE } from '../../../core/case/schema';
import { LIMITS } from '../../../core/limits';
import { bytes, config, geometry, layout } from '../../../core/config/message-schema';

const MOST_FILES = 4096;

const count = z.int().min(0);
const path = z.string().min(1).max(32768);

export const SCHEMAS = {
  z,
  bytes,
  case: CASE,
  config,
  geometry,
  layout,
  count,
  name: z.string().max(LIMITS.configBytes),
  path,
  paths: z.array(path).max(MOST_FILES),
  pageRange: z.strictObject({ firstPage: count, pageCount: count }),
  direction: z.enum(['forward', 'backward']),
  sizeHints: z.strictObject({ pageSize: count, oobSize: count, pagesPerBlock: count }).partial(),
};

export type Schemas = typeof SCHEMAS;
