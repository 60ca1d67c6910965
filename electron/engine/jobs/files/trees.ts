/** Writes a catalog's trees: folders first, then files in the pool, and links last, so nothing goes through one. */
import { copyFileSync, linkSync, lstatSync, mkdirSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ExtractedFiles, ListedFileSystem, Reading } from '../../../../core/results/files';
import { hostRules } from '../../output/disk';
import { writeError } from '../../output/errors';
import type { TreeTarget } from '../../output/tree-file';
import { TreeNames } from '../../output/tree-names';
import type { Job } from '../../pool/job';
import type { EntryFacts, SurveyedSystem } from '../../worker/files/types';
import type { Catalog } from './catalog';
import { nameOfEntry, TREE_OF_STATE } from './entry-names';
import { listed, type ReadOptions, readShelves } from './read';

const OWNER_ALL = 0o700;
const CALLS_PER_TURN = 1000;

export interface WrittenTrees {
  readonly fileSystems: (ListedFileSystem & { readonly folder: string })[];
  readonly volumes: ExtractedFiles['volumes'];
}

/** Whether the host could do it. FAT has no links, and Windows allows symbolic ones only to some users. */
function succeeds(call: () => void): boolean {
  try {
    call();
    return true;
  } catch {
    return false;
  }
}

/** Calls that wait for the pool of the file system's threads would take several times as long. */
async function eachInTurns<Item>(
  job: Job,
  items: readonly Item[],
  call: (item: Item, index: number) => void,
) {
  for (const [index, item] of items.entries()) {
    call(item, index);
    if (index % CALLS_PER_TURN === 0) await job.race(nextTurn());
  }
}

class TreeWriter {
  constructor(
    private readonly job: Job,
    private readonly target: TreeTarget,
    private readonly names: TreeNames,
  ) {}

  makeFolders(folders: readonly string[]): Promise<void> {
    const mode = this.target.permissions | OWNER_ALL;
    return eachInTurns(this.job, folders, (name) => this.orFail(name, (path) => mkdirSync(path, mode)));
  }

  /** Adds what needs the files to be there, and gives the readings with it. */
  async finish(system: SurveyedSystem, files: readonly (string | null)[], readings: (Reading | null)[]) {
    await eachInTurns(this.job, files, (name, index) => {
      const reading = readings[index] ?? readings[system.aliases.get(index) ?? index];
      if (name === null || !reading || reading.file === name) return;
      readings[index] = { ...reading, file: this.add(name, system.entries[index], reading) ? name : null };
    });
    await eachInTurns(this.job, files, (name, index) => {
      const { type, mtime } = system.entries[index];
      if (name !== null && type === 'dir' && mtime > 0)
        succeeds(() => utimesSync(this.pathOf(name), mtime, mtime));
    });
    return readings;
  }

  private add(name: string, { type, target = '' }: EntryFacts, { verdict, file }: Reading): boolean {
    if (type === 'dir') return true;
    if (type === 'symlink') return verdict !== 'damaged' && this.link(name, target);
    if (file === null) return false;
    const first = this.pathOf(file);
    this.orFail(name, (path) => succeeds(() => linkSync(first, path)) || copyFileSync(first, path));
    return true;
  }

  private link(name: string, target: string): boolean {
    const path = this.pathOf(name);
    // Wine reports a success, and makes nothing.
    return (
      this.names.keepsMeaning(target) &&
      succeeds(() => symlinkSync(target, path)) &&
      succeeds(() => lstatSync(path))
    );
  }

  private pathOf(name: string): string {
    return join(this.target.temporary, name);
  }

  private orFail(name: string, call: (path: string) => unknown): void {
    try {
      call(this.pathOf(name));
    } catch (error) {
      throw writeError(join(this.target.path, name), error);
    }
  }
}

/** With `selected`, only those entries are written, and no volume. */
export async function writeTrees(
  job: Job,
  catalog: Catalog,
  options: ReadOptions & { readonly target: TreeTarget; readonly selected?: readonly (readonly boolean[])[] },
): Promise<WrittenTrees> {
  const { selected, target, hash, keepGoing } = options;
  const names = new TreeNames(await hostRules(target.temporary));
  const ofSystems = catalog.fileSystems
    .map((shelf, i) => ({ shelf, wanted: selected?.[i] }))
    .filter(({ wanted }) => wanted?.includes(true) ?? true)
    .map(({ shelf, wanted }) => ({
      shelf,
      wanted,
      folder: names.folder([TREE_OF_STATE.live, ...shelf.folder]),
      files: shelf.entries.map((entry, i) =>
        wanted?.[i] === false ? null : nameOfEntry(names, shelf, entry),
      ),
    }));
  const ofVolumes = (selected ? [] : catalog.volumes).map((shelf) => ({
    shelf,
    files: [names.file(['volumes', ...shelf.folder.slice(0, -1), `${shelf.folder.at(-1)}.bin`])],
  }));

  const writer = new TreeWriter(job, target, names);
  await writer.makeFolders(names.folders);
  const readings = await readShelves(job, [...ofSystems, ...ofVolumes], { target, hash, keepGoing });
  const fileSystems: WrittenTrees['fileSystems'] = [];
  for (const [i, { shelf, files, folder, wanted }] of ofSystems.entries()) {
    const read = await writer.finish(shelf, files, readings[i]);
    fileSystems.push({ ...listed(wanted ? { ...shelf, aliases: new Map() } : shelf, read), folder });
    readings[i] = [];
  }
  const volumes = ofVolumes.map(({ shelf }, i) => ({
    ...shelf.facts,
    ...(readings[ofSystems.length + i][0] as Reading),
  }));
  return { fileSystems, volumes };
}
