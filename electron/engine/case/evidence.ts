/** What ties a case to its dump. */
import { stat } from 'node:fs/promises';
import type { Evidence } from '../../../core/case';
import { InputError } from '../../../core/errors';
import { finding, type Finding } from '../../../core/findings';
import { unstoredSpec } from '../../../core/input';
import type { HashOptions } from '../../../core/hashes';
import { hashDump } from '../jobs/evidence/dump-hashes';
import { Hasher } from '../jobs/evidence/hasher';
import type { Job } from '../pool/job';
import type { Dump } from '../source';

const isAt = ({ files }: Evidence, { originals }: Dump) =>
  files.length === originals.length &&
  files.every(({ path, size }, i) => path === originals[i].path && size === originals[i].size);

/**
 * The record of `dump` for a case that has `earlier` so far. Hashes that were once taken are never replaced: a dump
 * in another place must have them too.
 */
export async function recordEvidence(
  job: Job,
  dump: Dump,
  earlier: Evidence | undefined,
  options: Omit<HashOptions, 'hash'>,
): Promise<{ evidence: Evidence; findings: Finding[] }> {
  const spec = unstoredSpec(dump.spec);
  const asksForMore = options.md5 || options.sha1 || options.expectHash?.length;
  if (earlier && isAt(earlier, dump) && !asksForMore)
    return { evidence: { ...earlier, dump: spec }, findings: [] };

  const hasher = new Hasher(job);
  const { digests, acquisition, findings } = await hasher.showing('Hashing', hashDump(hasher, dump, options));
  if (
    earlier &&
    earlier.files.map(({ sha256 }) => sha256).join() !== digests.map(({ sha256 }) => sha256).join()
  ) {
    throw new InputError(
      `${dump.originals[0].name} is not the evidence of this case: its SHA-256 differs. Start a new case for it.`,
    );
  }
  const files = dump.originals.map(({ path, size }, i) => ({
    ...earlier?.files[i],
    path,
    size,
    ...digests[i],
  }));
  const checks = new Map(
    [...(earlier?.acquisition ?? []), ...acquisition].map((check) => [check.expected, check]),
  );
  const time = earlier?.time ?? new Date().toISOString();
  return { evidence: { dump: spec, files, acquisition: [...checks.values()], time }, findings };
}

/** What shows without reading the files. `verify` hashes them. */
export async function glanceAt({ files }: Evidence): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { path: file, size: recorded } of files) {
    const size = (await stat(file).catch(() => undefined))?.size;
    if (size === undefined) findings.push(finding('dump-not-at-hand', {}, { file }));
    else if (size !== recorded) findings.push(finding('other-size', { size, recorded }, { file }));
  }
  return findings;
}
