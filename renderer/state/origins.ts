/** A preset only yields a layout, so which preset a layout came from is remembered beside the config. */
import { serializeConfig } from '../../core/config';
import { InputError } from '../../core/errors';
import { wholeChipConfig } from '../../core/layout/layout';
import type { Layout } from '../../core/layout/model';
import { findPreset, resolvePreset, type PresetParameters } from '../../presets';
import { COMMON_GEOMETRY } from './document';

export interface Origin {
  readonly name: string;
  readonly parameters: PresetParameters;
}

const origins = new Map<string | undefined, Origin>();

/** Identifies a layout by its TOML, leaving out its name, strictness and geometry, which a preset does not decide. */
function fingerprint(layout: Layout): string | undefined {
  // No preset has a key table, and writing one takes a file.
  if (layout.scrambler?.key.kind === 'table') return undefined;
  return serializeConfig(
    wholeChipConfig({ ...layout, name: 'any', strict: true, geometry: COMMON_GEOMETRY }),
  );
}

export function rememberOrigin(layouts: readonly Layout[], origin: Origin) {
  for (const print of layouts.map(fingerprint)) if (print) origins.set(print, origin);
}

/** Undefined once the layout is edited, and known again when that is undone. */
export const originOf = (layout: Layout) => origins.get(fingerprint(layout));

/** A controller's layout follows its page sizes, where the controller can. Any other keeps its ranges. */
export function refitToGeometry(layout: Layout): Layout {
  const origin = originOf(layout);
  if (!origin || findPreset(origin.name)?.kind !== 'controller') return layout;
  const parameters = { ...origin.parameters, ...layout.geometry };
  try {
    const { layouts } = resolvePreset(origin.name, parameters);
    rememberOrigin(layouts, { name: origin.name, parameters });
    return { ...layouts[0], name: layout.name, strict: layout.strict };
  } catch (error) {
    if (error instanceof InputError) return layout;
    throw error;
  }
}
