/** From an unknown dump to its config, for every command that is given none. */
import { type Candidate, foundCode, type GeometryHints } from '../../../core/detect/result';
import { finding, type Finding } from '../../../core/findings';
import { bareConfig } from '../../../core/layout/bare';
import type { Discovery, DiscoveryStep } from '../../../core/results/discovery';
import { choiceFindings } from '../../../core/results/tables';
import { formOf, inFormOf, withKnownSizes } from '../form';
import { TAGS_WITH_ECC } from '../../../core/formats/known/yaffs2/tags';
import { detect } from '../jobs/detect';
import { findTables } from '../jobs/tables';
import type { Dump } from '../source';
import type { Context } from '../context';

type Discovered = Discovery & { readonly dump: Dump };

async function withPartitions(
  given: Dump,
  { config, title, confidence }: Candidate,
  more: readonly Finding[],
  context: Context<DiscoveryStep>,
): Promise<Discovered> {
  const { pageSize, oobSize, pagesPerBlock } = config.layouts[0].geometry;
  const ofLayout = [finding('took-layout', { title, confidence, pageSize, oobSize, pagesPerBlock }), ...more];
  context.onUpdate?.({ step: 'layout', config, findings: ofLayout });

  const dump = inFormOf(given, config, context);
  const { tables } = await context.job(dump.size, (job) => findTables(job, dump, config));
  const table = tables.at(0)?.isRejected ? undefined : tables.at(0);
  const names = table?.config.partitions.map(({ name }) => name) ?? [];
  const ofTable = [
    // A chip with no table is read as one partition.
    ...choiceFindings(tables).filter(({ kind }) => kind !== 'no-table'),
    ...(table ? [finding('took-partitions', { source: table.places[0].description, names })] : []),
    ...(table?.findings.filter(({ kind }) => kind !== 'table-derived') ?? []),
  ];
  const step = { step: 'partitions', config: table?.config ?? config, findings: ofTable } as const;
  context.onUpdate?.(step);
  return { dump, config: step.config, findings: [...ofLayout, ...ofTable] };
}

export async function discover(
  dump: Dump,
  given: GeometryHints,
  context: Context<DiscoveryStep>,
): Promise<Discovered> {
  const hints = withKnownSizes(dump, given);
  const tryBare = () => context.job(dump.size, (job) => job.task('tryBareImage', { dump }));
  function asBare(blockSize: number | undefined, more: readonly Finding[] = []): Discovered {
    const form = formOf(dump);
    const config = { ...bareConfig(dump.size, blockSize), ...(form && { form }) };
    const findings = [finding('took-bare-image', {}), ...more];
    context.onUpdate?.({ step: 'layout', config, findings });
    return { dump, config, findings };
  }

  const ofRead = await context.task('examineRead', { dump });
  if (ofRead?.severity === 'fault') return { dump, config: null, findings: [ofRead] };

  // Guessing takes long where there are no pages to find.
  const isUntold = Object.values(hints).every((hint) => hint === undefined);
  const isImage = isUntold && (await context.task('isOneImage', { dump }));
  const asImage = isImage ? await tryBare() : undefined;
  if (asImage?.isSound) return asBare(asImage.blockSize);

  // The search for a code takes long to give up, and an image that reads well as it is has none.
  const guess = await context.task('guessGeometry', { dump, hints });
  const showsSpare = guess?.clear === true && guess.geometry.oobSize > 0;
  let bare = asImage ?? (showsSpare ? undefined : await tryBare());
  if (bare?.isSound) return asBare(bare.blockSize);

  const detection = await context.job(Infinity, (job) => detect(job, dump, hints, context));
  const best = detection.candidates.find(({ sortsBlocks }) => sortsBlocks) ?? detection.candidates.at(0);
  if (best && foundCode(detection)) return withPartitions(dump, best, [], context);
  if (best?.stillScrambled) return { dump, config: null, findings: [finding('still-scrambled', {})] };

  const notes = detection.notes.map((note) => finding('detection-note', { note }));
  const bytes = showsSpare ? await context.task('countLiveSpareBytes', { dump, guess }) : 0;
  const doubts = bytes > TAGS_WITH_ECC ? [finding('unknown-parity', { bytes })] : [];
  bare ??= await tryBare();
  // Such a file system finds its own pages and tags in the image.
  if (bare.needsSpare || (bare.hasContent && !showsSpare)) return asBare(bare.blockSize, doubts);
  if (best && showsSpare) return withPartitions(dump, best, [...notes, ...doubts], context);
  return { dump, config: null, findings: [...notes, finding('no-code', {})] };
}
