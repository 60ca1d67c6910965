/**
 * An ELF program, such as a Qualcomm boot stage.
 *
 * Reference: elf(5).
 * Limits: it is only recognised, by its magic.
 */
import { type Format, magicsAt } from '../model/format';

export const elf: Format = {
  name: 'ELF',
  magics: magicsAt(0, '\x7fELF'),
};
