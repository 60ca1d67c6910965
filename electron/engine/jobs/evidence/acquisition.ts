/** The hashes that were taken when the chip was read: given by the user, or in a file beside the dump. */
import { readFile, stat } from 'node:fs/promises';
import { basename, join, parse } from 'node:path';
import { type AcquisitionCheck, algorithmOf, ALGORITHMS } from '../../../../core/hashes';
import { recordedName } from '../../relative-paths';

/** A list of some thousand sums. Anything larger is not read. */
const LONGEST_LIST_BYTES = 1024 * 1024;

/** `SUM  name` as md5sum writes it, `MD5 (name) = SUM` as BSD and OpenSSL do, or a sum alone. */
const LINE_FORMS = [
  /^\\?(?<sum>[\da-f]{32,64})(?:\s+\*?(?<name>.+))?$/i,
  /^[\w-]+ ?\((?<name>.+)\) ?= ?(?<sum>[\da-f]{32,64})$/i,
];

export interface Claim extends Omit<AcquisitionCheck, 'matches'> {
  /** The file of the dump that it is about, if it says so. */
  readonly path?: string;
}

export function givenClaims(digests: readonly string[] = []): Claim[] {
  return digests.flatMap((digest) => {
    const algorithm = algorithmOf(digest);
    return algorithm ? { algorithm, expected: digest.toLowerCase(), source: null } : [];
  });
}

/** Undefined where there is no such list. PowerShell writes UTF-16. */
async function readSums(path: string): Promise<{ sum: string; name?: string }[] | undefined> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile()) return undefined;
  const bytes = stats.size > LONGEST_LIST_BYTES ? undefined : await readFile(path).catch(() => undefined);
  const text = new TextDecoder(bytes?.[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  return text.split(/\r?\n/).flatMap((line) => {
    const { sum, name } = LINE_FORMS.map((form) => form.exec(line.trim())).find(Boolean)?.groups ?? {};
    return sum ? { sum: sum.toLowerCase(), name: name === '-' ? undefined : name && recordedName(name) } : [];
  });
}

/**
 * What `dump.bin.md5`, `dump.md5` and their like say of `dump.bin`. `unreadable` names the lists that are meant for
 * it and give no sum.
 */
export async function claimsBeside(path: string): Promise<{ claims: Claim[]; unreadable: string[] }> {
  const { dir, base, name: stem } = parse(path);
  const [claims, unreadable]: [Claim[], string[]] = [[], []];
  for (const algorithm of ALGORITHMS) {
    for (const owner of new Set([base, stem])) {
      const list = join(dir, `${owner}.${algorithm}`);
      const sums = (await readSums(list))?.filter(({ sum }) => algorithmOf(sum) === algorithm);
      if (!sums) continue;
      // A dump may be renamed together with its own list, and packed after it was hashed.
      const isOwn = owner === base && sums.length === 1;
      const fitting = sums.filter(
        ({ name }) => isOwn || name === undefined || name === base || name === stem,
      );
      if (owner === base && fitting.length === 0) unreadable.push(basename(list));
      for (const { sum, name } of fitting) {
        const about = owner === base || name !== undefined ? path : undefined;
        claims.push({ algorithm, expected: sum, source: basename(list), path: about });
      }
    }
  }
  return { claims, unreadable };
}
