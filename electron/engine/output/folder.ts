import { lstat, mkdir, rename, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { checkOutputs, type OutputRules } from './check';
import { PendingFile, sweepAbandoned, writing } from './pending-file';
import { syncDirectory } from './write';

/** Files of one folder that belong together. None takes its name until all of them are whole. */
export class OutputFolder {
  private readonly pending: PendingFile[] = [];

  private constructor(
    readonly directory: string,
    private readonly force: boolean,
    /** The outermost folder that had to be made. */
    private readonly made: string | undefined,
  ) {}

  /** Throws unless all of `names` may be written in `directory`, which is an absolute path. */
  static async open(directory: string, names: readonly string[], rules: OutputRules): Promise<OutputFolder> {
    const paths = names.map((name) => join(directory, name));
    await checkOutputs(paths, rules);
    const made = await writing(directory, mkdir(directory, { recursive: true }));
    await sweepAbandoned(directory);
    return new OutputFolder(directory, rules.force ?? false, made);
  }

  /** A file that is never published serves as scratch space. */
  async create(name: string): Promise<PendingFile> {
    const file = await PendingFile.create(join(this.directory, name));
    this.pending.push(file);
    return file;
  }

  /**
   * Publishes `data`, and then the `records` that describe it. Earlier records go first, so that at no moment
   * does one lie beside data that it does not describe. Earlier files named in `retired` get no successor, and
   * are set aside. Returns their new names by their old ones.
   */
  async publish(files: {
    data: readonly PendingFile[];
    records: readonly PendingFile[];
    retired: readonly string[];
  }): Promise<Map<string, string>> {
    const setAside = new Map<string, string>();
    if (this.force) {
      for (const { path } of files.records.toReversed()) await writing(path, rm(path, { force: true }));
      for (const name of files.retired) {
        if (await this.has(name)) setAside.set(name, await this.setAside(name));
      }
    }
    for (const file of [...files.data, ...files.records]) await file.publish(this.force);
    await syncDirectory(this.directory);
    return setAside;
  }

  /** Removes whatever was not published, and the folder too if it was made for nothing. */
  async close(): Promise<void> {
    await Promise.all(this.pending.map((file) => file.discard()));
    if (this.made === undefined) return;
    for (let folder = this.directory; folder.length >= this.made.length; folder = dirname(folder)) {
      await rmdir(folder).catch(() => {});
    }
  }

  private async has(name: string): Promise<boolean> {
    return (await lstat(join(this.directory, name)).catch(() => undefined)) !== undefined;
  }

  private async setAside(name: string): Promise<string> {
    let newName = `${name}.earlier`;
    for (let copy = 2; await this.has(newName); copy++) newName = `${name}.earlier${copy}`;
    const path = join(this.directory, name);
    await writing(path, rename(path, join(this.directory, newName)));
    return newName;
  }
}
