/** Options without a flag that several of the window's operations have. */
import { rawPageSize } from '../../../core/layout/layout';
import type { Geometry } from '../../../core/layout/model';
import type { PageRange, Rescue } from '../../../core/volume';
import { data } from './kinds';
import { PRESET_PARAMETERS } from './opening';
import { required, schemaOf } from './option';

/** The window asks for what is in view, never for the dump. */
const MOST_BYTES_IN_VIEW = 256 * 1024 * 1024;

export const GEOMETRY = required(data<Geometry>(({ geometry }) => geometry));
export const PAGE_RANGE = data<PageRange>(({ pageRange }) => pageRange);
/** As a scan gave them. */
export const RESCUES = data<readonly Rescue[]>(({ z, count }) =>
  z.array(z.strictObject({ page: count, codeword: count.nullable(), bits: z.array(count) })),
);
export const PARAMETERS = data((schemas) => schemaOf(PRESET_PARAMETERS, schemas));

export const fitsInView = ({ pageCount }: PageRange, geometry: Geometry) =>
  pageCount * rawPageSize(geometry) <= MOST_BYTES_IN_VIEW;
