/**
 * A gzip stream.
 *
 * Reference: RFC 1952.
 * Limits: it is only recognised, by its magic.
 */
import { GZIP_MAGIC } from '../compression/deflate';
import { type Format, magicsAt } from '../model/format';

export const gzip: Format = {
  name: 'gzip',
  magics: magicsAt(0, GZIP_MAGIC),
};
