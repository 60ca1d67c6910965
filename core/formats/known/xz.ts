/**
 * An xz stream.
 *
 * Reference: XZ Utils, doc/xz-file-format.txt.
 * Limits: it is only recognised, by its magic.
 */
import { type Format, magicsAt } from '../model/format';

export const xz: Format = {
  name: 'xz',
  magics: magicsAt(0, '\xfd7zXZ\0'),
};
