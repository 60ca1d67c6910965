import type { LaunchArguments } from '../../electron/protocol';
import { notify, reportError } from '../state/notices';
import { usePreferences } from '../state/preferences';
import { request } from '../state/request';
import { caseAmong, openCase } from './case';
import { holdForNextDump, openFiles } from './dump';
import { offerRecovery } from './recovery';

/** Takes up the preferences, the command line and any edits that a crash cut short. */
export async function start() {
  const { preferences, launch, recovered, problems } = await request('start', null);
  usePreferences.setState(preferences);
  if (launch) await openLaunched(launch).catch(reportError);
  for (const text of problems) notify({ tone: 'danger', text });
  if (recovered) offerRecovery(recovered);
}

async function openLaunched({ files, configFile, ...hints }: LaunchArguments) {
  const casePath = caseAmong(files?.paths ?? []);
  if (casePath !== undefined) return openCase(casePath);
  const reading = configFile === undefined ? undefined : request('readConfig', { path: configFile });
  const options = { ...hints, document: await reading?.catch(() => undefined) };
  if (files) await openFiles(files, options);
  else holdForNextDump(options);
  // Without its config the dump still opens. Opening clears the notices, so the fault is raised last.
  await reading;
}
