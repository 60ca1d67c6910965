/**
 * A tar archive.
 *
 * Reference: POSIX, pax, "ustar Interchange Format".
 * Limits: it is only recognised, and not in the form before ustar, which has no magic.
 */
import { type Format, magicsAt } from '../model/format';

export const tar: Format = {
  name: 'tar',
  magics: magicsAt(257, 'ustar'),
  storesPlainFiles: true,
};
