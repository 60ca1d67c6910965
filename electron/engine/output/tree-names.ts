/** The names under which extracted entries are written. No two are the same to the host, and none leads elsewhere. */
import { posix } from 'node:path';
import { looksLikeShortName, whyWindowsRefuses } from '../windows-names';
import { fold, portableName } from './names';

const MAX_NAME_BYTES = 255;
/** Linux takes 4,096 bytes and macOS 1,024, with the output folder's own path. */
const MAX_PATH_BYTES = process.platform === 'darwin' ? 700 : 3000;

/** What the file system under the output folder can hold. */
export interface HostRules {
  /** Any name without "/", as on Linux. Otherwise the rules of Windows apply. */
  readonly takesAnyName: boolean;
  readonly foldsCase: boolean;
}

/** "photo.jpg" becomes "photo~2.jpg", so that it still opens. */
export function withSuffix(name: string, suffix: string, mark = '~'): string {
  const { name: stem, ext } = posix.parse(name);
  return `${stem}${mark}${suffix}${ext}`;
}

export class TreeNames {
  /** Parents come first. */
  readonly folders: string[] = [];
  private readonly folderOf = new Map<string, string>();
  private readonly taken = new Set<string>();
  /** The last number that a name was given, since thousands of deleted files may share one. */
  private readonly copies = new Map<string, number>();
  /** By a name's folded form: how entries spell it, and null if an entry lost it or has it as a stand-in. */
  private readonly spellings = new Map<string, Set<string | null>>();

  constructor(private readonly rules: HostRules) {}

  /** The path of a folder, which is the same each time that it is asked for. */
  folder(parts: readonly string[]): string {
    if (parts.length === 0) return '';
    const key = parts.join('\0');
    let path = this.folderOf.get(key);
    if (path === undefined) {
      path = this.file(parts);
      this.folderOf.set(key, path);
      this.folders.push(path);
    }
    return path;
  }

  /** A new path each time. What lies too deep for the host goes to a folder "too-deep" at the top of its tree. */
  file(parts: readonly string[]): string {
    const parent = this.folder(parts.slice(0, -1));
    const folder = Buffer.byteLength(parent) > MAX_PATH_BYTES ? this.folder([parts[0], 'too-deep']) : parent;
    const wanted = parts[parts.length - 1];
    const pathOf = (name: string) => (folder === '' ? name : `${folder}/${name}`);
    const keyOf = (name: string) => (this.rules.foldsCase ? fold(pathOf(name)) : pathOf(name));

    let name = this.canHold(wanted) ? wanted : this.standIn(wanted);
    const first = keyOf(name);
    while (this.taken.has(keyOf(name))) {
      const copy = (this.copies.get(first) ?? 1) + 1;
      this.copies.set(first, copy);
      name = withSuffix(this.standIn(wanted), String(copy), this.rules.takesAnyName ? '~' : '_');
    }
    this.taken.add(keyOf(name));
    this.noteSpelling(wanted, wanted);
    if (name !== wanted) for (const each of [wanted, name]) this.noteSpelling(each, null);
    return pathOf(name);
  }

  /**
   * Whether a link's target means on the host what it meant on the device. "makefile" does not where it would lead
   * to "Makefile". Ask once all names are given.
   */
  keepsMeaning(target: string): boolean {
    const isKept = (part: string) =>
      this.canHold(part) &&
      [...(this.spellings.get(fold(part)) ?? [])].every((spelling) => spelling === part);
    return this.isLikeLinux || target.split('/').every((part) => /^\.{0,2}$/.test(part) || isKept(part));
  }

  private get isLikeLinux(): boolean {
    return this.rules.takesAnyName && !this.rules.foldsCase;
  }

  private noteSpelling(name: string, spelling: string | null): void {
    if (!this.isLikeLinux)
      this.spellings.set(fold(name), (this.spellings.get(fold(name)) ?? new Set()).add(spelling));
  }

  private canHold(name: string): boolean {
    const isName = !/^\.{0,2}$|[/\0\p{Cs}]/u.test(name) && Buffer.byteLength(name) <= MAX_NAME_BYTES;
    return isName && (this.rules.takesAnyName || !(whyWindowsRefuses(name) || looksLikeShortName(name)));
  }

  private standIn(wanted: string): string {
    const name = portableName(wanted);
    return this.canHold(name) ? name : name.replaceAll('~', '_');
  }
}

/** Whether a link at `path` in a tree stays in that tree, whatever other such links it passes through. */
export function staysInTree(path: string, target: string): boolean {
  const parts = target.split('/').filter((part) => part !== '' && part !== '.');
  const climbs = parts.findLastIndex((part) => part === '..') + 1;
  const isRelative = target !== '' && !/^\/|[\0\\]|^[a-z]:/i.test(target);
  return (
    isRelative && parts.slice(0, climbs).every((part) => part === '..') && climbs < path.split('/').length - 1
  );
}
