/** Reads the files of a catalog in the pool, and says what came of it. */
import { FILE_VERDICTS, type FileVerdict } from '../../../../core/files/types';
import { finding, type Finding } from '../../../../core/findings';
import type { FileCounts, ListedEntry, ListedFileSystem, Reading } from '../../../../core/results/files';
import type { TreeTarget } from '../../output/tree-file';
import type { Job } from '../../pool/job';
import { factsOf } from '../../worker/files/facts';
import type { Shelf, SurveyedSystem } from '../../worker/files/types';

/** What to do with a shelf's entries. Both lists go by their indexes. */
export interface Order {
  readonly shelf: Shelf;
  /** Without it, all but further hard links are read. */
  readonly wanted?: readonly boolean[];
  readonly files?: readonly (string | null)[];
}

export interface ReadOptions {
  readonly hash?: boolean;
  readonly target?: TreeTarget;
  readonly keepGoing?: boolean;
  /** Gives the hash of a damaged file too, as it would be written. */
  readonly hashesDamaged?: boolean;
}

/** For each order, the reading of each entry that was read. */
export async function readShelves(
  job: Job,
  orders: readonly Order[],
  { hash = true, target, keepGoing, hashesDamaged }: ReadOptions,
): Promise<(Reading | null)[][]> {
  const work = orders
    .flatMap(({ shelf: { stored, batches }, wanted, files }, order) =>
      batches.map((batch) => {
        const part = <Item>(all: readonly Item[]) => all.slice(batch.first, batch.first + batch.count);
        const output = target && files && { ...target, files: part(files), keepGoing };
        return {
          order,
          input: { stored, batch, hash, hashesDamaged, wanted: wanted && part(wanted), output },
        };
      }),
    )
    .filter(({ input }) => input.wanted?.includes(true) ?? true);

  const readings = orders.map((): (Reading | null)[] => []);
  const total = work.reduce((sum, { input }) => sum + input.batch.bytes, 0);
  job.expect(work.reduce((sum, { input }) => sum + input.batch.effort, 0));
  let done = 0;
  for await (const [{ order, input }, read] of job.inOrder(work, (next) =>
    job.task('readBatch', next.input),
  )) {
    read.forEach((reading, index) => (readings[order][input.batch.first + index] = reading));
    job.progress(target ? 'Extracting' : 'Reading files', (done += input.batch.bytes), total);
  }
  return readings;
}

export function listed(system: SurveyedSystem, readings: readonly (Reading | null)[]): ListedFileSystem {
  const entries = system.entries.flatMap((facts, index) => {
    const reading = readings[index] ?? readings[system.aliases.get(index) ?? index];
    return reading ? Object.assign(factsOf(facts), reading) : [];
  });
  return { ...system.facts, entries };
}

export function countFiles(systems: readonly ListedFileSystem[]): FileCounts {
  const live = Object.fromEntries(FILE_VERDICTS.map((verdict) => [verdict, 0])) as Record<
    FileVerdict,
    number
  >;
  const past = { deleted: 0, earlier: 0 };
  for (const { entries } of systems) {
    for (const { state, verdict } of entries) {
      if (state === 'live') live[verdict]++;
      else past[state]++;
    }
  }
  return { live, ...past };
}

export const isUnsound = ({ state, verdict }: ListedEntry) =>
  state === 'live' && (verdict === 'damaged' || verdict === 'doubtful');

/** Only live entries count: what is left of a deleted file is often half erased, which is no fault of the dump. */
export function verdictFindings(
  systems: readonly ListedFileSystem[],
  fate?: 'withheld' | 'written',
): Finding[] {
  if (systems.length === 0) return [finding('no-file-system', {})];
  return systems.flatMap((system) => {
    const { damaged, doubtful } = countFiles([system]).live;
    const first = system.entries.find(isUnsound)?.path;
    if (first === undefined) return [];
    const facts = { fileSystem: system.name, damaged, doubtful, first, ...(fate && { fate }) };
    return finding('unsound-files', facts, {
      partition: system.partition,
      volume: system.volume ?? undefined,
    });
  });
}
