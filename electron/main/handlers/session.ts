import { nativeTheme } from 'electron';
import { namesCase } from '../../../core/case';
import { InputError } from '../../../core/errors';
import { filesOf } from '../../../core/input';
import type { LaunchArguments, Work } from '../../protocol';
import type { Handlers } from '../ipc/dispatcher';
import { installMenu } from '../menu';
import { askAboutChangedFile, askAboutUnsaved } from '../prompts';
import type { Context } from './context';

/** Start-up, preferences, menus and unsaved edits. `launch` is the command line, or what is wrong with it. */
export function sessionHandlers(context: Context, launch: LaunchArguments | InputError | undefined) {
  const { window, chosen, settings, recovery, send } = context;
  let hasDump = false;

  function applySettings() {
    nativeTheme.themeSource = settings.values.theme;
    installMenu(settings, hasDump, send);
    send({ type: 'preferences', preferences: settings.preferences });
  }
  settings.onChange(applySettings);
  applySettings();

  function grant(files: Work['files'] | undefined, configFile?: string) {
    chosen.grant(files ? filesOf(files) : [], 'read');
    chosen.grant(configFile === undefined ? [] : [configFile], 'read', 'saveConfig');
  }

  return {
    start() {
      const problems = settings.problem === undefined ? [] : [settings.problem];
      const recovered = recovery.offer((problem) => problems.push(problem));
      if (launch instanceof InputError) problems.push(launch.message);
      const given = launch instanceof InputError ? undefined : launch;
      // A page that is reloaded after a crash must not be led straight back to what crashed it.
      launch = undefined;

      grant(given?.files, given?.configFile);
      grant(recovered?.files, recovered?.document.path);
      const cases = [...(given?.files?.paths.filter(namesCase) ?? []), recovered?.kept?.path ?? []].flat();
      chosen.grant(cases, 'read', 'saveCase');
      for (const files of settings.values.recentDumps) grant(files);
      return { launch: given, recovered, preferences: settings.preferences, problems };
    },

    reportState(state) {
      // These paths are trusted again when the edits are recovered.
      chosen.check('read', ...(state.unsaved ? filesOf(state.unsaved.files) : []));
      chosen.check('saveConfig', state.unsaved?.document.path);
      chosen.check('saveCase', state.unsaved?.kept?.path);
      recovery.keep(state.unsaved);
      recovery.hasDraft = state.hasDraft ?? false;
      window.setDocumentEdited(state.unsaved !== undefined);
      if (state.hasDump === hasDump) return;
      hasDump = state.hasDump;
      installMenu(settings, hasDump, send);
    },

    savePanes: ({ group, sizes }) => settings.change({ panes: { ...settings.values.panes, [group]: sizes } }),
    forgetRecovered: () => recovery.forgetOffered(),
    askAboutUnsaved: (subject) => askAboutUnsaved(window, subject),
    askAboutChangedFile({ path }) {
      chosen.check('saveConfig', path);
      return askAboutChangedFile(window, path);
    },
    closeWindow() {
      recovery.hasDraft = false;
      window.close();
    },
  } satisfies Partial<Handlers>;
}
