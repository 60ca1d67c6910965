/** How a preset or a detected layout enters the document. */
import { WHOLE_CHIP } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import { applyConfig, editConfig, previewConfig, useDocument } from '../state/document';
import { dismissError } from '../state/notices';
import { currentLayout } from '../state/selection';

const isUndivided = ({ partitions: [first, ...others] }: Config) =>
  others.length === 0 && first.name === WHOLE_CHIP && first.startBlock === 0 && first.endBlock === -1;

/** Partitions that the user has are worth more than `whole_chip`, so then only the selected layout changes. */
function intoPartitions(offered: Config): Config | undefined {
  const { config } = useDocument.getState().present;
  if (isUndivided(config) || !isUndivided(offered)) return undefined;
  const before = currentLayout(config);
  const after = { ...offered.layouts[0], name: before.name, strict: before.strict };
  const layouts = config.layouts.map((layout) => (layout === before ? after : layout));
  return { ...config, layouts, ...(offered.form && { form: offered.form }) };
}

export function previewOffer(offered: Config) {
  previewConfig(intoPartitions(offered) ?? offered);
}

/** One undo step. */
export function adoptOffer(offered: Config) {
  dismissError();
  const merged = intoPartitions(offered);
  if (merged) editConfig(() => merged);
  else applyConfig(offered);
}
