/** How a preset or a detected layout enters the document. */
import { WHOLE_CHIP } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import { withDetectedLayouts } from '../partitions/detected';
import { applyConfig, previewConfig, useDocument } from '../state/document';
import { currentLayout } from '../state/selection';

const isUndivided = ({ partitions: [first, ...others] }: Config) =>
  others.length === 0 && first.name === WHOLE_CHIP && first.startBlock === 0 && first.endBlock === -1;

/** A device's preset brings partitions that have a meaning. A detection only knows where layouts change. */
type Offerer = 'preset' | 'detection';

/** The user's config with the offered layouts in it, unless the offer is to replace the config. */
function intoPartitions(offered: Config, offerer: Offerer): Config | undefined {
  const { config } = useDocument.getState().present;
  if (isUndivided(config)) return undefined;
  if (!isUndivided(offered))
    return offerer === 'detection' ? withDetectedLayouts(config, offered) : undefined;
  const before = currentLayout(config);
  const after = { ...offered.layouts[0], name: before.name, strict: before.strict };
  const layouts = config.layouts.map((layout) => (layout === before ? after : layout));
  return { ...config, layouts, ...(offered.form && { form: offered.form }) };
}

export function previewDetection(offered: Config) {
  previewConfig(intoPartitions(offered, 'detection') ?? offered);
}

/** One undo step. False if the config's text has to be mended first. */
export function adoptOffer(offered: Config, offerer: Offerer): boolean {
  return applyConfig(intoPartitions(offered, offerer) ?? offered);
}
