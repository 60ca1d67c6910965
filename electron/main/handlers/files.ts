import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { app, shell } from 'electron';
import { InputError } from '../../../core/errors';
import { filesOf } from '../../../core/input';
import { LIMITS } from '../../../core/limits';
import { readAtMost } from '../../engine/config-file';
import { saveFile } from '../../engine/output';
import { openConfig, saveConfig } from '../config-files';
import { FILE_DIALOGS } from '../file-dialogs';
import type { Handlers } from '../ipc/dispatcher';
import { askForPaths } from '../prompts';
import type { Context } from './context';

/** Choosing, opening and saving. */
export function fileHandlers({ window, dumps, chosen, settings }: Context) {
  const samplePath = join(app.getPath('userData'), 'sample.bin');
  let lastFolder: string | undefined;

  return {
    async choosePaths({ purpose, suggestedName }) {
      const paths = await askForPaths(window, purpose, lastFolder, suggestedName);
      chosen.grant(paths, ...FILE_DIALOGS[purpose].grants);
      if (paths.length > 0)
        lastFolder = FILE_DIALOGS[purpose].grants.includes('exportFolder') ? paths[0] : dirname(paths[0]);
      return paths;
    },

    async openDump(spec, job) {
      chosen.check('read', ...filesOf(spec));
      const dump = await dumps.open(spec, job);
      const [path] = spec.paths;
      if (path !== samplePath) {
        lastFolder = dirname(path);
        settings.addRecent(dump.files);
      }
      return dump;
    },

    reshapeDump: ({ dump, ...form }) => dumps.reshape(dump, form),
    narrowDump: ({ dump, start, end }) => dumps.narrow(dump, start, end),
    closeDump: () => dumps.close(),

    async writeSample() {
      const { generateSample } = await import('../../../core/sample');
      await mkdir(dirname(samplePath), { recursive: true });
      const sample = generateSample();
      // Writing it again would make it a changed file for a window that has it open.
      const earlier = await readAtMost(samplePath, sample.length).catch(() => undefined);
      if (!earlier || Buffer.compare(earlier, sample) !== 0)
        await saveFile(samplePath, sample, { force: true });
      chosen.grant([samplePath], 'read');
      return samplePath;
    },

    readConfig({ path }) {
      chosen.check('read', path);
      return openConfig(path);
    },

    saveConfig(saving) {
      chosen.check('saveConfig', saving.path);
      chosen.check('read', saving.openedFrom);
      return saveConfig(saving, dumps.files);
    },

    async readSmallFile({ path }) {
      chosen.check('read', path);
      const bytes = await readAtMost(path, LIMITS.scramblerKeyBytes);
      if (bytes.length > LIMITS.scramblerKeyBytes)
        throw new InputError(`${path} is too large for this. Is it a dump?`);
      // A copy, since a Buffer may be a view of memory that holds other things too.
      return new Uint8Array(bytes);
    },

    showInFolder({ path }) {
      chosen.check('reveal', path);
      shell.showItemInFolder(path);
    },

    async openReport({ path }) {
      chosen.check('openReport', path);
      const fault = await shell.openPath(path);
      if (fault) throw new InputError(`Cannot open ${path}: ${fault}`);
    },
  } satisfies Partial<Handlers>;
}
