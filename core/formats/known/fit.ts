/**
 * U-Boot's flattened image tree: a device tree whose node "images" holds kernels, trees and RAM disks.
 *
 * Reference: U-Boot, doc/usage/fit.
 * Limits: it is only recognised. The device trees in it are found by their own magic.
 */
import { type Format, magicsAt } from '../model/format';
import { FDT_MAGIC, fdtSize, parseFdt } from './device-tree/fdt';

export const fit: Format = {
  name: 'FIT',
  magics: magicsAt(0, FDT_MAGIC),
  confirm: (head) =>
    fdtSize(head) !== undefined && parseFdt(head).root.children.some(({ name }) => name === 'images'),
};
