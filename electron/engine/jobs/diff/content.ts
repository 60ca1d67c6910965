/** Which volumes, files and variables are behind the blocks that differ. */
import { isDeepStrictEqual } from 'node:util';
import type { DifferenceKind, DiffResult, Pair } from '../../../../core/results/diff';
import type { ListedEntry, Reading } from '../../../../core/results/files';
import type { Job } from '../../pool/job';
import { catalogOf } from '../files/catalog';
import { listed, readShelves } from '../files/read';
import type { Side } from './side';

const ATTRIBUTES = ['type', 'mode', 'uid', 'gid', 'mtime', 'target', 'rdev', 'xattrs'] as const;

/** Each thing by a key that is the same in both dumps. */
async function contentOf(job: Job, { dump, config, parts }: Side, names: readonly string[]) {
  const partitions = names.filter((name) => parts.has(name));
  const { fileSystems = [], volumes = [] } =
    partitions.length > 0 ? await catalogOf(job, { dump, config, partitions, rescue: false }) : {};
  const readings = await readShelves(
    job,
    [...fileSystems, ...volumes].map((shelf) => ({ shelf })),
    {},
  );
  const files = fileSystems.flatMap((system, i) => {
    const { partition, name: fileSystem, entries } = listed(system, readings[i]);
    return entries.map((entry) => ({ key: { partition, fileSystem, path: entry.path }, value: entry }));
  });
  const images = volumes.map(({ facts: { partition, name } }, i) => ({
    key: { partition, name },
    value: readings[fileSystems.length + i][0] as Reading,
  }));
  const variables = [];
  for (const [partition, { onChip }] of parts) {
    for (const { variables: all, ...place } of partitions.includes(partition)
      ? await job.task('readEnvironments', onChip)
      : []) {
      variables.push(...[...all].map(([name, value]) => ({ key: { partition, ...place, name }, value })));
    }
  }
  return { files, images, variables };
}

function paired<Key, Value>(sides: readonly (readonly { key: Key; value: Value }[])[]) {
  const pairs = new Map<string, { key: Key; values: [Value?, Value?] }>();
  sides.forEach((items, side) => {
    for (const { key, value } of items) {
      const pair = pairs.get(JSON.stringify(key)) ?? { key, values: [] };
      pair.values[side] = value;
      pairs.set(JSON.stringify(key), pair);
    }
  });
  return [...pairs.values()];
}

function changeOf(
  a: Reading | undefined,
  b: Reading | undefined,
  fields: readonly string[],
): DifferenceKind | undefined {
  if (!a || !b) return a ? 'removed' : 'added';
  if (a.verdict === 'damaged' || b.verdict === 'damaged') return 'undecided';
  return fields.length > 0 ? 'changed' : undefined;
}

const contentFields = (a?: Reading, b?: Reading) =>
  a?.sha256 && b?.sha256 && a.sha256 !== b.sha256 ? ['content'] : [];

const changedFields = (a?: ListedEntry, b?: ListedEntry) =>
  a && b
    ? [...contentFields(a, b), ...ATTRIBUTES.filter((field) => !isDeepStrictEqual(a[field], b[field]))]
    : [];

export async function compareContent(
  job: Job,
  sides: Pair<Side>,
  partitions: readonly string[],
): Promise<Pick<DiffResult, 'volumes' | 'files' | 'variables'>> {
  const both = await Promise.all(sides.map((side) => contentOf(job, side, partitions)));
  return {
    volumes: paired(both.map(({ images }) => images)).flatMap(({ key, values: [a, b] }) => {
      const change = changeOf(a, b, contentFields(a, b));
      return change ? { ...key, change } : [];
    }),
    files: paired(both.map(({ files }) => files)).flatMap(({ key, values: [a, b] }) => {
      const fields = changedFields(a, b);
      const change = changeOf(a, b, fields);
      return change ? { ...key, change, fields } : [];
    }),
    variables: paired(both.map(({ variables }) => variables)).flatMap(({ key, values: [a, b] }) =>
      a === b ? [] : { ...key, values: [a ?? null, b ?? null] as const },
    ),
  };
}
