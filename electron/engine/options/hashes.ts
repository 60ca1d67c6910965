import { algorithmOf } from '../../../core/hashes';
import { toggle } from './kinds';
import type { Option } from './option';

const EXPECTED_HASHES: Option<readonly string[]> = {
  schema: ({ z, name }) => z.array(name.refine(algorithmOf)),
  flag: {
    usage: '--expect-hash <HEX>',
    help: "the dump's acquisition hash; one in a .md5, .sha1 or .sha256 file beside it is checked unasked",
    expects: 'an MD5, SHA-1 or SHA-256 sum, of 32, 40 or 64 hex digits',
    read: (word, earlier = []) => algorithmOf(word) && [...earlier, word],
    write: (words) => words,
  },
};

/** For operations that record a dump's hashes. */
export const DUMP_HASHES = {
  md5: toggle('--md5', "record the dump's MD5 too"),
  sha1: toggle('--sha1', "record the dump's SHA-1 too"),
  expectHash: EXPECTED_HASHES,
};
