/**
 * The Sleuth Kit's body file, from which `mactime` makes a timeline:
 *
 *     MD5|name|inode|mode|UID|GID|size|atime|mtime|ctime|crtime
 *
 * A 0 stands for what is not known. `mactime` reads "%7C" in a field as "|".
 */
import { formatPermissions } from '../../../core/figures';
import type { EntryFacts } from '../worker/files/types';

const TYPE_LETTERS: Readonly<Record<EntryFacts['type'], string>> = {
  file: 'r',
  dir: 'd',
  symlink: 'l',
  char: 'c',
  block: 'b',
  fifo: 'p',
  socket: 'h',
};

const hex = (character: string) => character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');

/** `mactime` would put a control character into its own lines, so that is spelled out for good. */
const asField = (name: string) =>
  name
    .replace(/\p{Cc}/gu, (character) => `\\x${hex(character)}`)
    .replace(/[%|]/g, (character) => `%${hex(character)}`);

export function bodyLine(fileSystem: string, entry: EntryFacts): string {
  const { path, type, state, past, target, inode = 0, uid, gid, size, atime = 0, mtime, ctime = 0 } = entry;
  const link = target === undefined ? '' : ` -> ${target}`;
  const remark = { live: '', deleted: ' (deleted)', earlier: ` (earlier version ${past?.version})` }[state];
  const name = asField(`/${fileSystem}${path === '/' ? '' : path}${link}${remark}`);
  const mode = `${TYPE_LETTERS[type]}/${TYPE_LETTERS[type]}${formatPermissions(entry.mode)}`;
  return `${[0, name, inode, mode, uid, gid, size, atime, mtime, ctime, 0].join('|')}\n`;
}
