/**
 * QNX's embedded transaction file system. Each page ("cluster") has a transaction record that names its file and its
 * place in it, and the newest page for a place counts. File 1 is the table of all files, with their names and sizes.
 *
 * Reference: QNX Neutrino, <fs/etfs.h>, as the Netherlands Forensic Institute's qnxmount describes it.
 * Limits: little-endian only. The CRCs that some drivers keep in the spare are not checked.
 */
import type { Format } from '../../model/format';
import { readEtfs } from './files';
import { findTransactions } from './transactions';

export const etfs: Format = {
  name: 'QNX ETFS',
  confirm: (_, volume) => findTransactions(volume, 0) !== undefined,
  marks: 'some blocks',
  storesPlainFiles: true,
  files: readEtfs,
};
