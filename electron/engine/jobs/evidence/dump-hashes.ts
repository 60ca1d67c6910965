import { isDeepStrictEqual } from 'node:util';
import { finding, type Finding } from '../../../../core/findings';
import { isFile } from '../../../../core/input';
import {
  type AcquisitionCheck,
  ALGORITHMS,
  type Digests,
  type DumpHashes,
  type HashOptions,
} from '../../../../core/hashes';
import type { Dump, FileNode, SourcePlan } from '../../source';
import { type Claim, claimsBeside, givenClaims } from './acquisition';
import type { Hasher } from './hasher';

async function gatherClaims({ originals }: Dump, { hash = true, expectHash }: HashOptions) {
  const [claims, findings]: [Claim[], Finding[]] = [givenClaims(expectHash), []];
  for (const { path, name: file } of hash ? originals : []) {
    const beside = await claimsBeside(path);
    claims.push(...beside.claims.filter((claim) => !claims.some((other) => isDeepStrictEqual(claim, other))));
    findings.push(
      ...beside.unreadable.map((source) => finding('acquisition-unreadable', { source }, { file })),
    );
  }
  return { claims, findings };
}

const leavesOf = (plan: SourcePlan): FileNode[] => (isFile(plan) ? [plan] : plan.inputs.flatMap(leavesOf));

/** A hash may also have been taken of a file before it was packed, or of the dump before it was cut into pieces. */
async function holds(hasher: Hasher, claim: Claim, { plan, originals }: Dump, digests: readonly Digests[]) {
  const { algorithm, expected } = claim;
  const isMeant = (path?: string) => path !== undefined && path === (claim.path ?? path);
  if (originals.some(({ path }, i) => isMeant(path) && digests[i][algorithm] === expected)) return true;
  const unpacked = leavesOf(plan).filter(({ unpackedFrom }) => isMeant(unpackedFrom));
  const joined = originals.length > 1 && claim.path === undefined ? [plan] : [];
  for (const form of [...unpacked, ...joined]) {
    if ((await hasher.of(form, [algorithm]))[algorithm] === expected) return true;
  }
  return false;
}

/**
 * One pass over each file gives the sums to record, and those to hold against the acquisition hashes. Those
 * that are `known` are not taken again.
 */
export async function hashDump(
  hasher: Hasher,
  dump: Dump,
  options: HashOptions,
  known: readonly Digests[] = [],
): Promise<DumpHashes & { findings: Finding[] }> {
  const { claims, findings } = await gatherClaims(dump, options);
  const asked = { md5: options.md5, sha1: options.sha1, sha256: options.hash ?? true };
  const algorithms = ALGORITHMS.filter(
    (each) => asked[each] || claims.some(({ algorithm }) => algorithm === each),
  );
  const digests: Digests[] = [];
  for (const [i, file] of dump.originals.entries()) {
    const wanted = algorithms.filter((each) => !known[i]?.[each]);
    digests.push({
      ...(known[i] ?? { sha256: null }),
      ...(wanted.length > 0 && (await hasher.of(file, wanted))),
    });
  }

  const acquisition: AcquisitionCheck[] = [];
  for (const claim of claims) {
    const { path = dump.originals[0].path, ...facts } = claim;
    const i = dump.originals.findIndex((file) => file.path === path);
    const [found, file] = [digests[i][claim.algorithm] ?? '', dump.originals[i].name];
    const matches = await holds(hasher, claim, dump, digests);
    acquisition.push({ ...facts, matches });
    findings.push(
      matches
        ? finding('acquisition-matches', facts)
        : finding('acquisition-differs', { ...facts, found }, { file }),
    );
  }
  return { digests, acquisition, findings };
}

/** For work that records no hash. The dump is read only if it has an acquisition hash. */
export async function checkAcquisition(
  hasher: Hasher,
  dump: Dump,
  { expectHash }: HashOptions,
): Promise<Finding[]> {
  const { claims, findings } = await gatherClaims(dump, { expectHash });
  return claims.length > 0 ? (await hashDump(hasher, dump, { expectHash })).findings : findings;
}
