/** Reports and cases name files from their own folder, so that they can move together to another machine. */
import { basename, isAbsolute, relative, resolve, sep, win32 } from 'node:path';

/** Both paths must be resolved. No relative path leads to another drive of Windows, so there only the name is kept. */
export function recordedPath(folder: string, path: string): string {
  const way = relative(folder, path);
  return isAbsolute(way) ? basename(path) : way.split(sep).join('/');
}

/** Where a recorded path leads. Release 0.1 recorded absolute ones. Looking at a network share would log in there. */
export const pathFromRecord = (folder: string, recorded: string) =>
  resolve(folder, /^[/\\]{2}/.test(recorded) ? recordedName(recorded) : recorded);

/** The file's own name, whichever system recorded its path. */
export const recordedName = (recorded: string) => win32.basename(recorded);
