import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { app, shell } from 'electron';
import { ConfigError, decodeConfigText, parseConfig } from '../../../core/config';
import { InputError } from '../../../core/errors';
import { LIMITS } from '../../../core/limits';
import { readAtMost, readKeyFile, saveConfigFile } from '../../engine/config-file';
import { saveFile } from '../../engine/output';
import type { ConfigText } from '../../protocol';
import { pathsOf } from '../chosen-paths';
import { FILE_DIALOGS } from '../file-dialogs';
import type { Handlers } from '../ipc/dispatcher';
import { askForPaths } from '../prompts';
import type { Context } from './context';

/** Errors in the text are left for the editor to show. Reading it here only gathers its key files. */
function withKeyFiles(path: string, text: string): ConfigText {
  const keyFiles = new Map<string, Uint8Array>();
  function gather(name: string) {
    const bytes = readKeyFile(path, name);
    keyFiles.set(name, bytes);
    return bytes;
  }
  try {
    parseConfig(text, { readKeyFile: gather });
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
  }
  return { path, text, keyFiles: Object.fromEntries(keyFiles) };
}

/** Choosing, opening and saving. */
export function fileHandlers({ window, dumps, chosen, settings }: Context) {
  const samplePath = join(app.getPath('userData'), 'sample.bin');
  let lastFolder: string | undefined;

  return {
    async choosePaths({ purpose, suggestedName }) {
      const paths = await askForPaths(window, purpose, lastFolder, suggestedName);
      chosen.grant(paths, ...FILE_DIALOGS[purpose].grants);
      if (paths.length > 0) lastFolder = purpose === 'exportFolder' ? paths[0] : dirname(paths[0]);
      return paths;
    },

    async openDump(setup, job) {
      chosen.check('read', ...pathsOf(setup.files));
      const dump = await dumps.open(setup, job);
      const [path] = setup.files.paths;
      if (path !== samplePath) {
        lastFolder = dirname(path);
        settings.addRecent(setup.files);
      }
      return dump;
    },

    reshapeDump: ({ dump, ...shape }) => dumps.reshape(dump, shape),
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

    async readConfig({ path }) {
      chosen.check('read', path);
      return withKeyFiles(path, decodeConfigText(await readAtMost(path, LIMITS.configBytes), path));
    },

    async saveConfig({ path, text, config }) {
      chosen.check('saveConfig', path);
      // The save dialog has asked before replacing a file.
      const rules = { force: true, inputs: dumps.files };
      if (config) ({ text } = await saveConfigFile(path, config, { ...rules, openedText: text }));
      else await saveFile(path, text, rules);
      return config ? withKeyFiles(path, text) : { path, text, keyFiles: {} };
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
