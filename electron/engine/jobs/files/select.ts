/** Entries as the user names them: "/etc/hosts", or with the file system's name in front, "system/data/etc/hosts". */
import { posix } from 'node:path';
import { InputError } from '../../../../core/errors';
import type { FileAddress } from '../../../../core/results/files';
import type { EntryFacts, SurveyedSystem } from '../../worker/files/types';
import type { Catalog } from './catalog';

const MOST_LINKS_FOLLOWED = 40;
const NAMED_AT_MOST = 5;

/** The paths in one file system that a typed name may mean. */
function pathsIn({ facts }: SurveyedSystem, typed: string): string[] {
  const whole = posix.resolve('/', typed);
  const prefix = `/${facts.name}`;
  const isNamed = !typed.startsWith('/') && `${whole}/`.startsWith(`${prefix}/`);
  return isNamed ? [whole.slice(prefix.length) || '/'] : [whole];
}

const isAtOrBelow = (path: string, top: string) => top === '/' || `${path}/`.startsWith(`${top}/`);

/** For each file system, which entries are named or lie in a named folder. */
export function selectEntries({ fileSystems }: Catalog, names: readonly string[]): boolean[][] {
  const unmatched = new Set(names);
  const selected = fileSystems.map((system) => {
    const tops = names.flatMap((name) => pathsIn(system, name).map((top) => ({ name, top })));
    return system.entries.map(({ path }) => {
      const matches = tops.filter(({ top }) => isAtOrBelow(path, top));
      for (const { name } of matches) unmatched.delete(name);
      return matches.length > 0;
    });
  });
  for (const name of unmatched) throw notFound(name);
  return selected;
}

const notFound = (name: string) =>
  new InputError(`No file system holds "${name}". "nandscope files" lists what there is.`);

/** Follows symbolic links as the device would, with the file system's own root as "/". */
function resolveLinks({ entries }: SurveyedSystem, typed: string): string {
  const links = entries.filter(({ state, target }) => state === 'live' && target !== undefined);
  let path = typed;
  for (let hops = 0; hops < MOST_LINKS_FOLLOWED; hops++) {
    const link = links.find((each) => isAtOrBelow(path, each.path));
    if (!link) break;
    path = posix.resolve(posix.dirname(link.path), link.target ?? '', `.${path.slice(link.path.length)}`);
  }
  return path;
}

/** The one file of that name. Without `earlier`, that is the live one, or else the deleted one that is newest. */
export function findFile({ fileSystems }: Catalog, name: string, earlier?: number): FileAddress {
  const fits = ({ state, past }: EntryFacts) =>
    earlier === undefined ? state !== 'earlier' : past?.version === earlier;
  const rank = ({ state, mtime }: EntryFacts) => (state === 'live' ? Infinity : mtime);
  const found = fileSystems.flatMap((system, fileSystem) => {
    const paths = pathsIn(system, name).map((path) => resolveLinks(system, path));
    const named = system.entries.filter((entry) => paths.includes(entry.path) && fits(entry));
    const best = named.sort((a, b) => rank(b) - rank(a)).at(0);
    return best ? { fileSystem, entry: system.entries.indexOf(best), best, system } : [];
  });
  if (found.length === 0) throw notFound(name);
  if (found.length > 1) {
    const names = found.slice(0, NAMED_AT_MOST).map(({ system, best }) => system.facts.name + best.path);
    throw new InputError(`${found.length} file systems hold "${name}". Name one: ${names.join(', ')}.`);
  }
  const [{ fileSystem, entry, best }] = found;
  if (best.type !== 'file') throw new InputError(`"${name}" is no file, but of the type ${best.type}.`);
  return { fileSystem, entry };
}
