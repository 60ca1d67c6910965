/** A preset only yields a layout, so which preset a layout came from is remembered beside the config. */
import type { Layout } from '../../core/layout/model';
import type { PresetParameters } from '../../presets';

export interface Origin {
  readonly name: string;
  readonly parameters: PresetParameters;
}

const origins = new Map<string, Origin>();

function fingerprint({ name, strict, geometry, scrambler, ...rest }: Layout): string {
  // A key table can be megabytes long, and no preset has one.
  const key = scrambler?.key.kind === 'table' ? 'table' : scrambler;
  return JSON.stringify([geometry.pageSize, geometry.oobSize, key, rest]);
}

export function rememberOrigin(layouts: readonly Layout[], origin: Origin) {
  for (const layout of layouts) origins.set(fingerprint(layout), origin);
}

/** Undefined once the layout is edited, and known again when that is undone. */
export const originOf = (layout: Layout) => origins.get(fingerprint(layout));
