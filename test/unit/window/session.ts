/** The page's state over the main process's real files and recovery, with a scripted user in place of dialogs. */
import { join } from 'node:path';
import { vi } from 'vitest';
import { openConfig, saveConfig } from '../../../electron/main/config-files';
import { Recovery } from '../../../electron/main/recovery';
import { start } from '../../../renderer/open/start';
import { connectToMain } from '../../../renderer/shell/main-process';
import { BLANK_REVISION, blankConfig, startDocument } from '../../../renderer/state/document';
import { useDumpStore } from '../../../renderer/state/dump';
import { useNotices } from '../../../renderer/state/notices';

export const session = {
  folder: '',
  recovery: undefined as Recovery,
  /** What the user answers, and the questions so far. */
  answers: { unsaved: 'cancel', changedFile: 'cancel', paths: [] },
  asked: [],
};

function ask(question) {
  session.asked.push(question);
  return session.answers[question];
}

const handlers = {
  start: () => ({ preferences: {}, problems: [], recovered: session.recovery.offer(() => {}) }),
  openDump: (spec) => ({ id: 1, files: spec, spec, size: 0, warnings: [] }),
  closeDump: () => {},
  firstConfig: ({ otherwise }) => ({ config: blankConfig(otherwise), guessed: {}, header: 0 }),
  choosePaths: () => session.answers.paths,
  readConfig: ({ path }) => openConfig(path),
  saveConfig: (saving) => saveConfig(saving, []),
  reportState: ({ unsaved }) => session.recovery.keep(unsaved),
  forgetRecovered: () => session.recovery.forgetOffered(),
  askAboutUnsaved: () => ask('unsaved'),
  askAboutChangedFile: () => ask('changedFile'),
};

vi.stubGlobal('document', {});
vi.stubGlobal('window', {
  nandscope: { listen() {}, request: async (_id, name, params) => ({ value: await handlers[name](params) }) },
});
connectToMain();

/** Starts the app with its settings in `folder`. Any page before it is gone as after a crash. */
export async function launch(folder: string) {
  session.recovery?.abandon();
  session.folder = folder;
  session.recovery = new Recovery(join(folder, 'settings'));
  useDumpStore.setState({}, true);
  useNotices.setState({ notices: [] });
  startDocument(BLANK_REVISION);
  await start();
}

export const noticeAction = (label: string) =>
  useNotices
    .getState()
    .notices.flatMap(({ actions = [] }) => actions)
    .find((action) => action.label === label);
