/** The hashes that tie a result to the dump that was acquired. */

export const ALGORITHMS = ['md5', 'sha1', 'sha256'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

export const ALGORITHM_NAMES: Readonly<Record<Algorithm, string>> = {
  md5: 'MD5',
  sha1: 'SHA-1',
  sha256: 'SHA-256',
};

const HEX_DIGITS: Readonly<Record<Algorithm, number>> = { md5: 32, sha1: 40, sha256: 64 };

/** The algorithm whose sums look like this text, if any. */
export function algorithmOf(digest: string): Algorithm | undefined {
  return /^[\da-f]+$/i.test(digest)
    ? ALGORITHMS.find((each) => HEX_DIGITS[each] === digest.length)
    : undefined;
}

/** In lower-case hex, of a file as it lies on disk. */
export interface Digests {
  /** Null where hashing was switched off. */
  readonly sha256: string | null;
  readonly md5?: string;
  readonly sha1?: string;
}

/** A hash that was taken when the chip was read, and whether the dump still has it. */
export interface AcquisitionCheck {
  readonly algorithm: Algorithm;
  readonly expected: string;
  /** The name of the file beside the dump that gave it, or null if the user did. */
  readonly source: string | null;
  readonly matches: boolean;
}

export interface DumpHashes {
  /** One for each of the dump's files, so that `sha256sum` gives the same. */
  readonly digests: readonly Digests[];
  readonly acquisition: readonly AcquisitionCheck[];
}

export interface HashOptions {
  /** Records the SHA-256 of the dump and of each output. True if absent. */
  readonly hash?: boolean;
  /** Records these sums of the dump too. */
  readonly md5?: boolean;
  readonly sha1?: boolean;
  /** Acquisition hashes that the dump must have. */
  readonly expectHash?: readonly string[];
}
