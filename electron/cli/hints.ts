/** When a layout decodes little, says which change would mend it. */
import { BIT_KEYS } from '../../core/config/nandtool-keys';
import { sectionsOf } from '../../core/config/write/serialize';
import type { Variant } from '../../core/detect/variants';
import { assess } from '../../core/findings';
import { STORED_SETTINGS } from '../../core/input';
import type { Config, Layout } from '../../core/layout/model';
import { failureFindings } from '../../core/results/decoding';
import estimate from '../engine/operations/estimate';
import findVariants from '../engine/operations/find-variants';
import type { Workspace } from '../engine/workspace/types';
import type { Session } from './session';
import { formatShare } from './views/figures';

const LONGEST_SHOWN_VALUE = 40;

const listOf = (items: readonly string[]) => new Intl.ListFormat('en').format(items);

/** Tries what nandtool's comments say that its keys do, for a user who went by them. */
async function nandtoolHint(
  workspace: Workspace,
  layout: Layout,
  session: Session,
): Promise<string | undefined> {
  const { dump, config, configFile, configText: text = '' } = workspace;
  const sides = [
    { ...BIT_KEYS.message, reverses: layout.messageOrder === 'lsb', inverts: layout.invertMessage },
    { ...BIT_KEYS.parity, reverses: layout.parityOrder === 'lsb', inverts: layout.invertParity },
  ];
  const renames = sides
    .filter(({ reverses, inverts }) => reverses !== inverts)
    .map(({ reverses, nandtoolReverses, nandtoolInverts }) =>
      reverses ? [nandtoolReverses, nandtoolInverts] : [nandtoolInverts, nandtoolReverses],
    );
  const usesOwnKeys = sides.some(({ order, inverted }) => text.includes(order) || text.includes(inverted));
  if (!configFile || usesOwnKeys || renames.length === 0) return undefined;

  const [message, parity] = sides;
  const documented: Layout = {
    ...layout,
    messageOrder: message.inverts ? 'lsb' : 'msb',
    invertMessage: message.reverses,
    parityOrder: parity.inverts ? 'lsb' : 'msb',
    invertParity: parity.reverses,
  };
  const partitions = config.partitions.filter((partition) => partition.layout === layout.name);
  const { totals } = await session.engine.run(
    estimate,
    { dump, config: { layouts: [documented], partitions } },
    session.job,
  );
  const { clean, corrected } = totals.codewords;
  if (clean + corrected === 0 || assess(failureFindings(totals, documented)).doubtedLayouts.length > 0)
    return undefined;
  const changes = listOf(renames.map(([from, to]) => `${from} to ${to}`));
  return `It decodes if you change ${changes} in [${layout.name}] of ${configFile}: nandtool swaps their meanings.`;
}

/** The keys of a layout and of the tables that it names, with their values. */
function keysOf(layout: Layout): Map<string, string> {
  const sections = sectionsOf({ layouts: [layout], partitions: [] }).filter(({ kind }) => kind !== 'top');
  const entries = sections.flatMap((section) => section.entries);
  // These only follow from the others.
  const derived = /^(pages_per_block|block_pages|ecc_algorithm|ecc_.*(invert|reverse))$/;
  return new Map(entries.filter(({ key }) => !derived.test(key)).map(({ key, value }) => [key, value]));
}

function keyChanges(from: Layout, to: Layout): string[] {
  const [before, after] = [keysOf(from), keysOf(to)];
  const set = [...after]
    .filter(([key, value]) => before.get(key) !== value)
    .map(([key, value]) => (value.length > LONGEST_SHOWN_VALUE ? `change ${key}` : `set ${key} = ${value}`));
  return [...set, ...[...before.keys()].filter((key) => !after.has(key)).map((key) => `turn off ${key}`)];
}

function flagChanges(from: Config, to: Config): string[] {
  const changed = STORED_SETTINGS.filter(({ key }) => (from.form?.[key] ?? 0) !== (to.form?.[key] ?? 0));
  return changed.map(({ key, flag, configKey }) =>
    to.form?.[key] ? `use ${flag} ${to.form[key]}` : `drop ${flag} and ${configKey}`,
  );
}

function describeVariant({ config, configFile }: Workspace, layout: Layout, variant: Variant): string {
  const { oobSize } = variant.layout.geometry;
  const presetChanges = oobSize === layout.geometry.oobSize ? [] : [`use --oob ${oobSize}`];
  const steps = [
    ...flagChanges(config, variant.config),
    ...(configFile ? keyChanges(layout, variant.layout) : presetChanges),
  ];
  const outcome = `${formatShare(variant.evidence.score)} of a sample of "${layout.name}" then decodes`;
  return `${variant.description}: ${outcome}.${steps.length > 0 ? ` To do so, ${listOf(steps)}.` : ''}`;
}

export async function hintsFor(workspace: Workspace, layout: Layout, session: Session): Promise<string[]> {
  const swapped = await nandtoolHint(workspace, layout, session);
  if (swapped) return [swapped];
  const variants = await session.engine.run(findVariants, { ...workspace, layout: layout.name }, session.job);
  return variants.map((variant) => describeVariant(workspace, layout, variant));
}
