/**
 * Paths as the operating system reads them. `path.resolve` works on the text alone: it takes `link/../a` for `a`
 * and `a/` for `a`, so the file that was checked need not be the file that is opened.
 */
import { type BigIntStats, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, resolve, sep } from 'node:path';
import { InputError } from '../../core/errors';
import { whyWindowsRefuses } from './windows-names';

type Use = 'read' | 'write';

/** What Node puts in place of the bytes of a name that are not UTF-8. */
const UNDECODABLE = '\ufffd';
const NOT_UTF8 = 'a name in its path is not valid UTF-8. Use another name, or a link to it';

const FAULTS: Readonly<Record<string, string>> = {
  EACCES: 'permission denied. Check the permissions of its folders',
  ELOOP: 'its symbolic links lead in a circle',
  ENAMETOOLONG: 'its name is too long',
  ENOTDIR: 'a part of its path is a file, not a folder',
};

/** The same for every path to one file, through symbolic and hard links alike. */
export function identityOf({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

/** Undefined if the path leads to nothing. */
export function identityAt(path: string): string | undefined {
  try {
    return existingIdentity(path);
  } catch {
    return undefined;
  }
}

/** The absolute path, free of links, to which `typed` leads. Its last parts need not exist yet. */
export function resolvePath(typed: string, use: Use): string {
  return explaining(typed, use, () => {
    if (use === 'write' && process.platform === 'win32') checkWindowsNames(resolve(typed));
    return follow(typed);
  });
}

/** The same, but a link at the very end keeps its name. Files that a config names lie beside that name. */
export function resolveFolders(typed: string, use: Use): string {
  return explaining(typed, use, () => {
    const path = follow(typed);
    return isLink(typed) ? join(follow(dirname(typed)), basename(typed)) : path;
  });
}

/** A link's target as records have it. Windows stores it with backslashes. */
export const linkTarget = (path: string) => readlinkSync(path).replaceAll(sep, '/');

/** The path of `name`, counted from the folder of `file`. Unlike `path.join`, it leaves `..` to the system. */
export function pathBeside(file: string, name: string): string {
  return isAbsolute(name) ? name : dirname(file) + sep + name;
}

function explaining(typed: string, use: Use, find: () => string): string {
  if (typed === '') throw new InputError(`Cannot ${use} a file whose name is empty.`);
  try {
    return find();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot ${use} ${typed}: ${FAULTS[code] ?? message}.`, { cause: error });
  }
}

function checkWindowsNames(path: string): void {
  for (const name of path.slice(parse(path).root.length).split(sep)) {
    const reason = whyWindowsRefuses(name);
    if (reason) throw new Error(reason);
  }
}

function follow(typed: string): string {
  // Windows itself removes `..` from the text, before it looks at any folder.
  const path = process.platform === 'win32' ? resolve(typed) : typed;
  const [folder, name] = [dirname(path), basename(path)];
  const isStep = name === '.' || name === '..' || folder === path;
  const identity = existingIdentity(path);
  if (identity) {
    const real = realPathOf(path);
    if (real && identityAt(real) === identity) return real;
    // The link leads where no string can: to a pipe, as /dev/fd/63 does, or to a name that is not UTF-8.
    if (isStep) throw new Error(NOT_UTF8);
  } else {
    if (name.includes(UNDECODABLE)) throw new Error(NOT_UTF8);
    if (isStep) throw new Error('its folder does not exist');
  }
  const entry = join(follow(folder), name);
  return !identity && isLink(entry) ? follow(pathBeside(entry, readlinkSync(entry))) : entry;
}

/** Throws for any fault but a missing name. */
function existingIdentity(path: string): string | undefined {
  try {
    return identityOf(statSync(path, { bigint: true }));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

function isLink(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
}
