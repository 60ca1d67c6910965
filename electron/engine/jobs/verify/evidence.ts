/** Finds the dump that a report or a case names, and holds it against its hashes. */
import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { EvidenceFile } from '../../../../core/case';
import { InputError } from '../../../../core/errors';
import { countOf } from '../../../../core/figures';
import { finding, type Finding } from '../../../../core/findings';
import { ALGORITHM_NAMES, ALGORITHMS, type Digests } from '../../../../core/hashes';
import type { Verification } from '../../../../core/results/verify';
import { resolvePath } from '../../paths';
import { pathFromRecord, recordedName } from '../../relative-paths';
import { inspectFile } from '../../source/file';
import type { Hasher } from '../evidence/hasher';

export interface CheckedEvidence {
  readonly state: Verification['dump'];
  /** Where each of the recorded files is now. Empty unless they match. */
  readonly paths: readonly string[];
  readonly digests: readonly Digests[];
  readonly findings: readonly Finding[];
}

function sizeAt(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

/** Where it was, or else under its own name in or beside the record's folder, as when both are handed over. */
function locate(folder: string, { path, size }: EvidenceFile): string | undefined {
  const recorded = pathFromRecord(folder, path);
  const near = [folder, dirname(folder)].map((each) => join(each, recordedName(path)));
  return (
    [recorded, ...near].find((each) => sizeAt(each) === size) ??
    (sizeAt(recorded) === undefined ? undefined : recorded)
  );
}

export class EvidenceChecker {
  /** A case and each of its exports name the same dump, which is hashed once. */
  private readonly known = new Map<string, Partial<Digests>>();

  constructor(private readonly hasher: Hasher) {}

  /** `given` are the user's names for the files, in their order. */
  async check(
    folder: string,
    files: readonly EvidenceFile[],
    given?: readonly string[],
  ): Promise<CheckedEvidence> {
    if (given && given.length !== files.length) {
      const names = files.map(({ path }) => recordedName(path)).join(', ');
      throw new InputError(
        `The dump has ${countOf(files.length, 'file')}: ${names}. Give --dump once for each.`,
      );
    }
    const names = given ?? files.flatMap((file) => locate(folder, file) ?? []);
    if (names.length < files.length) {
      const absent = files.filter((file) => !locate(folder, file));
      const findings = absent.map(({ path: file }) => finding('dump-not-at-hand', {}, { file }));
      return { state: 'absent', paths: [], digests: [], findings };
    }
    const paths = names.map((name) => resolvePath(name, 'read'));
    const findings: Finding[] = [];
    for (const [i, file] of files.entries())
      findings.push(...(await this.differences(file, paths[i], names[i])));
    if (findings.length > 0) return { state: 'differs', paths: [], digests: [], findings };
    const digests = paths.map((path) => ({ sha256: null, ...this.known.get(path) }));
    return { state: 'matches', paths, digests, findings };
  }

  private async differences(recorded: EvidenceFile, path: string, file: string): Promise<Finding[]> {
    const size = sizeAt(path) ?? inspectFile(path, file).size;
    if (size !== recorded.size) return [finding('other-size', { size, recorded: recorded.size }, { file })];
    const algorithms = ALGORITHMS.filter((each) => recorded[each]);
    const unknown = algorithms.filter((each) => !this.known.get(path)?.[each]);
    const fresh = unknown.length > 0 && (await this.hasher.of(inspectFile(path, file), unknown));
    const found = { ...this.known.get(path), ...fresh };
    this.known.set(path, found);
    const other = algorithms.findLast((each) => found[each] !== recorded[each]);
    if (!other) return [];
    const facts = {
      algorithm: ALGORITHM_NAMES[other],
      recorded: `${recorded[other]}`,
      found: `${found[other]}`,
    };
    return [finding('other-hash', facts, { file })];
  }
}
