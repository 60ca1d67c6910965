import { namesCase } from '../../core/case';
import type { DumpSpec } from '../../core/input';
import { remarksOn } from '../state/findings';
import { notify, reportError } from '../state/notices';
import { choosePath, request } from '../state/request';
import { showStage } from '../state/stage';
import { baseName } from '../ui/format';
import { locateFiles, openFiles } from './dump';

/** The case among what was dropped or named at the start, if it came alone. */
export const caseAmong = (paths: readonly string[]) =>
  paths.length === 1 ? paths.find(namesCase) : undefined;

/** Restores the work that a case file holds: its dump, its config and its record. */
export async function openCase(given?: string) {
  const path = given ?? (await choosePath('case'));
  if (path === undefined) return;
  const reply = await request('openCase', { path });
  const { config: document, ...record } = reply.case;
  const kept = { case: record, path, saved: { case: record, configText: document?.text ?? '' } };

  async function restore(files: DumpSpec | undefined): Promise<boolean> {
    const isOpen = files !== undefined && (await openFiles(files, { document, kept }));
    if (isOpen) showStage('case');
    return isOpen;
  }

  const missing = reply.findings.find(({ kind }) => kind === 'dump-not-at-hand');
  if (missing) {
    const locate = () => void locateFiles(record.evidence.dump).then(restore).catch(reportError);
    const text = `The dump of ${baseName(path)} is not at ${missing.place.file}.`;
    notify({ tone: 'warning', text, actions: [{ label: 'Locate the dump…', run: locate }] });
  } else if (await restore(record.evidence.dump)) {
    for (const { message, tone } of remarksOn(reply.findings)) notify({ tone, text: message });
  }
}
