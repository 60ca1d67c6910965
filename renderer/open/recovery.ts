/** Edits that a crash cut short. Their copy on disk stays until they are restored, saved or discarded. */
import type { DumpSpec } from '../../core/input';
import type { Work } from '../../electron/protocol';
import { BLANK_REVISION } from '../state/document';
import { notify, reportError } from '../state/notices';
import { choosePath, isCancelled, messageOf, request } from '../state/request';
import { withText } from '../state/revision';
import { baseName, fileStem } from '../ui/format';
import { reportSaved, savingOf } from './config';
import { locateFiles, openFiles } from './dump';

const restore = ({ document, kept }: Work, files: DumpSpec) =>
  openFiles(files, { document, kept, unsaved: true });

async function locateDump(work: Work): Promise<boolean> {
  const files = await locateFiles(work.files);
  return files !== undefined && restore(work, files);
}

async function saveText({ files, document }: Work): Promise<boolean> {
  const path = await choosePath('saveConfig', document.path ?? `${fileStem(files.paths[0])}.toml`);
  if (path === undefined) return false;
  const revision = withText(BLANK_REVISION, document);
  await request('saveConfig', savingOf(revision, path));
  reportSaved(revision, path);
  return true;
}

/** `obstacle` is why the last try failed, such as that the dump was renamed. */
export function offerRecovery(work: Work, obstacle?: string) {
  /** `step` says whether the edits are dealt with. If they are not, the offer stands. */
  const action = (label: string, step: () => Promise<boolean>) => ({
    label,
    run: () =>
      step()
        .then(
          async (isDone) => (isDone ? request('forgetRecovered', null) : offerRecovery(work, obstacle)),
          (error) => offerRecovery(work, isCancelled(error) ? obstacle : messageOf(error)),
        )
        .catch(reportError),
  });

  const news = `Unsaved edits to the ${work.kept ? 'case' : 'config'} of ${baseName(work.files.paths[0])} were recovered after a crash.`;
  const otherWays = [
    action('Locate the dump…', () => locateDump(work)),
    action('Save the text…', () => saveText(work)),
  ];
  notify({
    topic: 'recovery',
    tone: obstacle ? 'danger' : 'info',
    lasting: true,
    text: obstacle ? `${obstacle} ${news}` : news,
    actions: [
      action('Restore', () => restore(work, work.files)),
      ...(obstacle ? otherWays : []),
      action('Discard', async () => true),
    ],
  });
}
