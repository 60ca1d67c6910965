import { join } from 'node:path';
import * as z from 'zod';
import { InputError } from '../../core/errors';
import type { DumpSpec } from '../../core/input';
import type { Preferences } from '../protocol';
import { dumpSpec, paneSizes } from './ipc/schemas';
import { readVersioned, writeVersioned } from './versioned-file';

const MOST_RECENT = 8;

// A damaged setting falls back alone, and takes no other with it.
const schema = z.object({
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  recentDumps: z.array(dumpSpec).catch([]),
  panes: z.record(z.string(), paneSizes).catch({}),
  window: z
    .object({ width: z.int().positive(), height: z.int().positive(), maximized: z.boolean() })
    .catch({ width: 1440, height: 900, maximized: false }),
});

type Values = Preferences & Pick<z.infer<typeof schema>, 'window'>;

/** What the app remembers between runs. */
export class Settings {
  values: Values = schema.parse({});
  /** Why the file is left alone, if it is. */
  readonly problem?: string;
  private readonly file: string;
  private readonly listeners: (() => void)[] = [];

  constructor(folder: string) {
    this.file = join(folder, 'settings.json');
    try {
      this.values = readVersioned(this.file, schema) ?? this.values;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problem = error.message;
    }
  }

  get preferences(): Preferences {
    const { theme, recentDumps, panes } = this.values;
    return { theme, recentDumps, panes };
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  change(changes: Partial<Values>): void {
    this.values = { ...this.values, ...changes };
    if (!this.problem) writeVersioned(this.file, this.values);
    for (const listener of this.listeners) listener();
  }

  addRecent(files: DumpSpec): void {
    const others = this.values.recentDumps.filter(({ paths }) => paths[0] !== files.paths[0]);
    this.change({ recentDumps: [files, ...others].slice(0, MOST_RECENT) });
  }
}
