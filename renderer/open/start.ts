import type { LaunchArguments, Work } from '../../electron/protocol';
import { notify, reportError } from '../state/notices';
import { usePreferences } from '../state/preferences';
import { request } from '../state/request';
import { baseName } from '../ui/format';
import { holdForNextDump, openFiles } from './dump';

/** Takes up the preferences, the command line and any edits that a crash cut short. */
export async function start() {
  const { preferences, launch, recovered, problems } = await request('start', null);
  usePreferences.setState(preferences);
  if (launch) await openLaunched(launch).catch(reportError);
  for (const text of problems) notify({ tone: 'danger', text });
  if (recovered) offerRecovery(recovered);
}

async function openLaunched({ files, configFile, ...hints }: LaunchArguments) {
  const reading = configFile === undefined ? undefined : request('readConfig', { path: configFile });
  const options = { ...hints, document: await reading?.catch(() => undefined) };
  if (files) await openFiles(files, options);
  else holdForNextDump(options);
  // Without its config the dump still opens. Opening clears the notices, so the fault is raised last.
  await reading;
}

function offerRecovery(work: Work) {
  const forget = () => request('forgetRecovered', null);

  async function restore() {
    const { files, document } = work;
    // The dump may be gone. The edits are not, so the offer stands.
    if (await openFiles(files, { document, unsaved: true }).catch(reportError)) await forget();
    else offerRecovery(work);
  }

  notify({
    tone: 'info',
    lasting: true,
    text: `Unsaved edits to the config of ${baseName(work.files.paths[0])} were recovered after a crash.`,
    actions: [
      { label: 'Restore', run: () => void restore() },
      { label: 'Discard', run: () => void forget() },
    ],
  });
}
