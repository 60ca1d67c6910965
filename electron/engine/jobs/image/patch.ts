/** Writes a dump again with some of its content changed, for the same chip or for another. */
import { InputError } from '../../../../core/errors';
import { editsWithin } from '../../../../core/image';
import { assertComplete } from '../../../../core/layout/check';
import { outputPageSize } from '../../../../core/layout/layout';
import type { PatchResult } from '../../../../core/results/image';
import { blocksInMap, pageRuns, wholePages } from '../../../../core/volume';
import { PendingFile } from '../../output/pending-file';
import { writeWhole } from '../../output/write';
import type { Job } from '../../pool/job';
import type { Dump } from '../../source';
import type { Stretch } from '../../worker/image';
import { plainImageFindings } from '../findings';
import { inputsOf } from '../inputs';
import { scan } from '../scan';
import { ChangePlanner, type ChangeRequest, type EditedPartition } from './changes';
import { ImageWriter, type Part, slicesOfPart } from './image-writer';
import { relocate, type Target } from './relocate';

const PRIVATE = 0o600;

/** The blocks that the edits reach. `locked` are those that must not take data: bad, reserved, or stored nowhere. */
function partsOf({ plan, edits, unsound }: EditedPartition): { open: Part; locked: Part } {
  const { layout } = plan;
  const { pagesPerBlock } = layout.geometry;
  const [open, locked]: Stretch[][] = [[], []];
  for (const run of pageRuns(plan, pagesPerBlock)) {
    if (editsWithin(edits, run).length === 0) continue;
    const { offset, length } = run;
    if ('absent' in run) {
      locked.push({ pages: { firstPage: 0, pageCount: length / outputPageSize(layout) }, offset });
      continue;
    }
    const from = run.pages.firstPage;
    (unsound.includes(from / pagesPerBlock) ? locked : open).push({ pages: run.pages, offset, from });
  }
  return { open: { layout, edits, stretches: open }, locked: { layout, edits, stretches: locked } };
}

function refuseOverlaps(edited: readonly EditedPartition[]): void {
  const owners = new Map<number, EditedPartition>();
  for (const each of edited) {
    for (const block of blocksInMap(each.plan.map).filter((placed) => typeof placed === 'number')) {
      const other = owners.get(block);
      if (other) {
        const names = [...new Set([other, each].map(({ region }) => `"${region.partition.name}"`))].join(
          ' and ',
        );
        throw new InputError(
          `Two changes fall on the same blocks of ${names}. Make one, then patch the result again.`,
        );
      }
      owners.set(block, each);
    }
  }
}

async function refuseLostData(
  job: Job,
  source: Dump,
  { region }: EditedPartition,
  locked: Part,
): Promise<void> {
  const checked = job.inOrder(slicesOfPart(locked), (slice) =>
    job.task('bringsNewData', { ...slice, source }),
  );
  for await (const [{ stretch }, bringsData] of checked) {
    if (!bringsData) continue;
    const [{ name }, { pagesPerBlock }] = [region.partition, region.layout.geometry];
    throw new InputError(
      stretch.from === undefined
        ? `New data for "${name}" falls on offset ${stretch.offset}, which no block of the chip holds.`
        : `New data for "${name}" falls on block ${Math.floor(stretch.from / pagesPerBlock)}, which is bad or reserved. ` +
            'Use --bad-blocks skip to lay it round such blocks.',
    );
  }
}

export async function patch(
  job: Job,
  dump: Dump,
  request: ChangeRequest,
  target?: Target,
): Promise<PatchResult> {
  assertComplete(request.config);
  const files = [...request.replacements.map(({ file }) => file), ...(target?.dump?.originals ?? [])];
  const rules = { force: request.force, inputs: [...files, ...inputsOf(request, dump)] };
  const extent = { start: 0, end: dump.size };
  const asDump = (image: ImageWriter): Dump => ({ ...dump, plan: image.asFile() });

  return writeWhole([request.output], rules, async (file) => {
    const edited = await new ChangePlanner(job, dump, request).plan();
    refuseOverlaps(edited);
    const parts = edited.map(partsOf);
    for (const [i, { locked }] of parts.entries()) await refuseLostData(job, dump, edited[i], locked);

    let changedPages = 0;
    async function writeEdited(image: ImageWriter): Promise<Dump> {
      changedPages = await image.write(
        'Patching',
        parts.map(({ open }) => open),
        dump,
      );
      await image.fill(dump);
      return asDump(image);
    }

    const image = new ImageWriter(job, file, extent);
    let moved;
    if (!target) await writeEdited(image);
    else if (edited.length === 0) moved = await relocate(job, dump, request, target, image);
    else {
      const between = await PendingFile.create(file.path, PRIVATE);
      moved = await writeEdited(new ImageWriter(job, between, extent))
        .then((patched) => relocate(job, patched, request, target, image))
        .finally(() => between.discard());
    }

    // The blocks that the user judged were those of the old chip.
    const config = moved ? { ...request.config, blockOverrides: undefined } : request.config;
    const written = await image.finish();
    const { partitions, totals, findings } = await scan(job, asDump(image), config, { rescue: false });
    return {
      ...written,
      pages: wholePages(config.layouts[0].geometry, dump.size).pageCount,
      changes: edited.flatMap(({ changes }) => changes),
      changedPages,
      movedBlocks: moved?.blocks ?? 0,
      partitions,
      totals,
      findings: [
        ...edited.flatMap((each) => each.findings),
        ...(moved?.findings ?? []),
        ...findings,
        ...plainImageFindings(dump.spec),
      ],
    };
  });
}
