import { mkdir, readdir, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { nearestExisting, syncDirectory } from './disk';
import { writing } from './errors';
import { Guard, type OutputRules } from './guard';
import { assertNotInUse } from './in-use';
import { PendingFile, type SyncQueue } from './pending-file';
import { isAsRecorded, type RecordedFile } from './recorded';
import { exclusively, sweepAbandoned } from './temporaries';
import { PendingTrees, staleInTrees } from './trees';

const READ_WRITE = 0o666;

export type Publishable = Pick<PendingFile, 'path' | 'seal' | 'publish'>;

export interface Publication {
  readonly data: readonly Publishable[];
  /** These describe the data. The last one marks the folder as whole. */
  readonly records: readonly PendingFile[];
  /** Reads what the records that lie in the folder now say is theirs. */
  readonly earlierFiles: (directory: string) => Promise<RecordedFile[]>;
}

/** Files of one folder that belong together. None takes its name until all of them are whole. */
export class OutputFolder {
  private readonly pending: PendingFile[] = [];
  private trees?: PendingTrees;
  private lastSync: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly directory: string,
    private readonly names: readonly string[],
    private readonly guard: Guard,
    private readonly permissions: number,
    /** The innermost folder that did not have to be made. */
    private readonly existing: string,
  ) {}

  /** Throws unless all of `names` may be written in `directory`, which comes from `resolvePath`. */
  static async open(directory: string, names: readonly string[], rules: OutputRules): Promise<OutputFolder> {
    const guard = new Guard(rules);
    await guard.check(targetsIn(directory, names));
    const existing = await nearestExisting(directory);
    const mode = await guard.permissionsIn(existing);
    await writing(directory, mkdir(directory, { recursive: true, mode }));
    await sweepAbandoned(directory);
    return new OutputFolder(directory, names, guard, mode, existing);
  }

  /** A file that is never published serves as scratch space. */
  async create(name: string): Promise<PendingFile> {
    const file = await PendingFile.create(
      join(this.directory, name),
      this.permissions & READ_WRITE,
      this.inTurn,
    );
    this.pending.push(file);
    return file;
  }

  /** They are published with the files, if they are among the `data`. */
  async createTrees(): Promise<PendingTrees> {
    return (this.trees = await PendingTrees.create(this.directory, this.guard, this.permissions));
  }

  /**
   * Replaces an earlier run as a whole. Its records go first and the new ones come last, so that at no moment
   * does one lie beside data that it does not describe. Gives the names of the earlier files that were removed
   * because nothing takes their place, and of the folders that keep what the user had put into the earlier trees.
   */
  async publish({
    data,
    records,
    earlierFiles,
  }: Publication): Promise<{ removed: string[]; kept: string[] }> {
    const files = [...data, ...records];
    for (const file of files) await file.seal();
    return exclusively(this.directory, async () => {
      const { force } = this.guard;
      const earlier = force ? await earlierFiles(this.directory) : [];
      const stale = await this.staleAmong(earlier, files);
      const inTrees = await staleInTrees(this.directory, earlier, this.guard);
      await this.guard.check(targetsIn(this.directory, this.names));
      const replaced = force ? records.toReversed() : [];
      const outgoing = [...replaced, ...targetsIn(this.directory, stale)]
        .map(({ path }) => path)
        .concat(inTrees.files);
      for (const path of outgoing) await assertNotInUse(path);
      for (const path of outgoing) await writing(path, rm(path, { force: true }));
      for (const path of inTrees.folders) await rmdir(path).catch(() => {});
      const kept = (await this.trees?.makeRoom()) ?? [];
      for (const file of files) await file.publish(force);
      await syncDirectory(this.directory);
      return { removed: stale, kept };
    });
  }

  /** Removes whatever was not published, and the folder too if it was made for nothing. */
  async close(): Promise<void> {
    await Promise.all([...this.pending, this.trees].map((each) => each?.discard()));
    for (let folder = this.directory; folder !== this.existing; folder = dirname(folder)) {
      await rmdir(folder).catch(() => {});
    }
  }

  /** One at a time, since each takes a file handle. */
  private readonly inTurn: SyncQueue = (sync) => {
    const done = this.lastSync.then(sync);
    this.lastSync = done.catch(() => {});
    return done;
  };

  /** A record is text that anyone may have edited, so only entries of this very folder are taken from it. */
  private async staleAmong(earlier: readonly RecordedFile[], successors: readonly Publishable[]) {
    const entries = new Set(await writing(this.directory, readdir(this.directory)));
    const replaced = new Set(successors.map(({ path }) => path));
    const stale: string[] = [];
    for (const recorded of earlier) {
      const path = join(this.directory, recorded.file);
      if (!entries.delete(recorded.file) || replaced.has(path) || this.guard.inputAt(path)) continue;
      if (await isAsRecorded(path, recorded)) stale.push(recorded.file);
    }
    return stale;
  }
}

function targetsIn(directory: string, names: readonly string[]) {
  return names.map((name) => join(directory, name)).map((path) => ({ path, name: path }));
}
