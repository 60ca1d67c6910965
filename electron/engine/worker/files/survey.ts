import { isDeepStrictEqual } from 'node:util';
import { type Entry, survey } from '../../../../core/files';
import { withinBudget } from '../../../../core/files/budget';
import { INTACT } from '../../../../core/files/judge';
import { withOldCopies } from '../../../../core/files/old-copies';
import {
  mapOfBlocks,
  openVolume,
  planOf,
  sliceVolume,
  type UnusedBlock,
  type Volume,
  type VolumePlan,
} from '../../../../core/volume';
import { SLICE_BYTES } from '../../slices';
import type { OnChip, TaskContext } from '../context';
import { pack } from '../parcel';
import { factsOf } from './facts';
import type { Batch, Content, Surveyed } from './types';

const ENTRIES_PER_BATCH = 1000;
/** How many times longer a byte takes to unpack than to decode. */
const UNPACKING_EFFORT = 4;

export interface SurveyInput extends OnChip {
  readonly partition: string;
  readonly plan: VolumePlan;
  readonly deleted?: boolean;
  /** The blocks that the partition's map leaves out. */
  readonly unused?: readonly UnusedBlock[];
}

/** Hard links are read once, unless the ways to them differ in health. */
function aliasesIn(entries: readonly Entry[]): Map<number, number> {
  const aliases = new Map<number, number>();
  const firstWith = new Map<Entry['runs'], number>();
  entries.forEach(({ runs, basis, nlink = 1 }, index) => {
    if (!runs || nlink < 2) return;
    const first = firstWith.get(runs);
    if (first === undefined) firstWith.set(runs, index);
    else if (isDeepStrictEqual(entries[first].basis, basis)) aliases.set(index, first);
  });
  return aliases;
}

/** Each batch unpacks a container's stream anew, so it is at least as large as that. */
function batchBytesOf(plan: VolumePlan): number {
  if (plan.kind !== 'runs') return SLICE_BYTES;
  const own = plan.runs.reduce((most, run) => Math.max(most, run.kind === 'decoded' ? run.unitLength : 0), 0);
  return Math.max(own, batchBytesOf(plan.of));
}

function batchesOf(contents: readonly Content[], batchBytes: number): Batch[] {
  const batches: Batch[] = [];
  let [first, bytes, effort] = [0, 0, 0];
  contents.forEach(({ runs, size, sameAs }, index) => {
    if (runs?.length && sameAs === undefined) {
      bytes += size;
      effort += size * (runs.some(({ kind }) => kind === 'decoded') ? UNPACKING_EFFORT : 1);
    }
    const count = index + 1 - first;
    if (bytes < batchBytes && count < ENTRIES_PER_BATCH && index + 1 < contents.length) return;
    batches.push({ first, count, bytes, effort, contents: pack(contents.slice(first, index + 1)) });
    [first, bytes, effort] = [index + 1, 0, 0];
  });
  return batches;
}

/** Finds a partition's volumes and file systems, and reads all but the files' bytes. */
export function surveyPartition(input: SurveyInput, context: TaskContext): Surveyed {
  const { partition, plan: live, deleted, unused = [], ...chip } = input;
  const copies = unused.flatMap((each) => (deleted && each.why === 'stale' ? each : []));
  const appended = mapOfBlocks(copies.map(({ block }) => block));
  const plan = live.kind === 'partition' ? { ...live, map: [...live.map, ...appended] } : live;
  const whole = openVolume(context.chip(chip), plan);
  const found = survey(
    copies.length > 0 ? sliceVolume(whole, 0, whole.size - copies.length * whole.blockSize) : whole,
    { partition, deleted },
  );
  const fileSystems =
    copies.length > 0
      ? withOldCopies(
          found.fileSystems,
          whole,
          copies.map(({ logical }) => logical),
        )
      : found.fileSystems;

  function shelf(folder: readonly string[], volume: Volume, contents: readonly Content[]) {
    const own = planOf(volume, whole, plan);
    const stored = { chip, plan: pack(own) };
    return { folder: [partition, ...folder], stored, batches: batchesOf(contents, batchBytesOf(own)) };
  }

  return {
    fileSystems: fileSystems.map(({ type, volume, folder, offset, stored, entries: all }) => {
      const aliases = aliasesIn(all);
      const entries = withinBudget(all, whole.size, (index) => aliases.has(index));
      const contents = entries.map(({ runs, size, basis, mode, mtime }, index) => {
        return { runs, size, basis, mode, mtime, sameAs: aliases.get(index) };
      });
      return {
        ...shelf(folder, stored, contents),
        facts: { partition, volume, type, name: [partition, ...folder].join('/'), offset },
        entries: entries.map(factsOf),
        aliases,
      };
    }),
    volumes: found.volumes.map(({ name, id, type, folder, volume }) => {
      const { size } = volume;
      const runs = [{ kind: 'copied', offset: 0, length: size } as const];
      return {
        ...shelf(folder, volume, [{ runs, size, basis: INTACT, mode: 0o644, mtime: 0 }]),
        facts: { partition, name, id, type, size },
      };
    }),
    findings: found.findings,
  };
}
