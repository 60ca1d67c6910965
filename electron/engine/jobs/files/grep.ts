/** Searches each file as it reads, and then whatever belongs to no file as it is stored. */
import { InputError } from '../../../../core/errors';
import { finding } from '../../../../core/findings';
import type { GrepResult, Hit } from '../../../../core/results/files';
import type { Job } from '../../pool/job';
import { SLICE_BYTES } from '../../slices';
import { type Catalog, catalogOf, type FilesRequest } from './catalog';
import { ownersIn } from './owners';

const MOST_HITS = 100_000;

export interface GrepRequest extends FilesRequest {
  readonly pattern: string;
  readonly regex?: boolean;
  readonly hex?: boolean;
  readonly ignoreCase?: boolean;
  readonly most?: number;
}

function expressionOf({ pattern, regex, hex, ignoreCase }: GrepRequest): RegExp {
  const digits = pattern.replace(/\s|0x/gi, '');
  if (pattern === '') throw new InputError('The pattern is empty.');
  if (hex && !/^([\da-f]{2})+$/i.test(digits))
    throw new InputError('Give pairs of hex digits, as in "55 42 49".');
  const bytes = hex ? Buffer.from(digits, 'hex') : Buffer.from(pattern);
  const source = regex && !hex ? bytes.toString('latin1') : bytes.toString('hex').replace(/../g, '\\x$&');
  try {
    return new RegExp(source, ignoreCase ? 'gim' : 'gm');
  } catch (error) {
    throw new InputError(`${(error as Error).message}.`);
  }
}

async function* hitsInFiles(
  job: Job,
  catalog: Catalog,
  pattern: RegExp,
  most: number,
): AsyncGenerator<Hit[]> {
  const work = catalog.fileSystems.flatMap(({ stored, batches }, fileSystem) =>
    batches.map((batch) => ({ stored, batch, fileSystem })),
  );
  let done = 0;
  for await (const [{ fileSystem }, matches] of job.inOrder(work, (next) =>
    job.task('grepBatch', { ...next, pattern, most }),
  )) {
    const { facts, entries } = catalog.fileSystems[fileSystem];
    job.progress('Searching files', ++done, work.length, 'steps');
    yield matches.map(({ entry, ...match }) => {
      const { path, state } = entries[entry];
      const { partition, volume, name } = facts;
      return { partition, volume, fileSystem: name, path, state, at: { fileSystem, entry }, ...match };
    });
  }
}

async function* hitsElsewhere(job: Job, catalog: Catalog, pattern: RegExp): AsyncGenerator<Hit[]> {
  const work = catalog.partitions.flatMap(({ name, size, stored }) =>
    Array.from({ length: Math.ceil(size / SLICE_BYTES) }, (_, i) => {
      const offset = i * SLICE_BYTES;
      return { name, stored, range: { offset, length: Math.min(SLICE_BYTES, size - offset) } };
    }),
  );
  let done = 0;
  for await (const [{ name }, matches] of job.inOrder(work, (next) =>
    job.task('grepVolume', { ...next, pattern, most: Infinity }),
  )) {
    const offsets = matches.map(({ offset }) => offset);
    const owners = await ownersIn(job, catalog, name, offsets);
    job.progress('Searching between files', ++done, work.length, 'steps');
    yield matches.flatMap((match, i) => {
      const { file, volume } = owners[i];
      const place = {
        partition: name,
        volume: volume?.name ?? null,
        fileSystem: null,
        path: null,
        state: null,
      };
      return file ? [] : { ...place, ...match, offset: volume?.offset ?? match.offset };
    });
  }
}

export async function grepFiles(job: Job, request: GrepRequest): Promise<GrepResult> {
  const pattern = expressionOf(request);
  const { most = MOST_HITS } = request;
  const catalog = await catalogOf(job, request);
  // Only a worker can be left behind in an expression that never ends.
  if (request.regex) job.expect(Infinity);
  const hits: Hit[] = [];
  for (const source of [hitsInFiles(job, catalog, pattern, most + 1), hitsElsewhere(job, catalog, pattern)]) {
    for await (const found of source) {
      for (const hit of found) hits.push(hit);
      if (hits.length <= most) continue;
      return { hits: hits.slice(0, most), findings: [...catalog.findings, finding('more-hits', { most })] };
    }
  }
  return { hits, findings: [...catalog.findings, ...(hits.length === 0 ? [finding('no-hit', {})] : [])] };
}
