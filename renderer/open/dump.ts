import { create } from 'zustand';
import { FILE_SETTINGS, storedForm, usesOfPageSizes, type DumpSpec, type FileKey } from '../../core/input';
import type { Config } from '../../core/layout/model';
import type { Progress } from '../../core/results/progress';
import type { ConfigText } from '../../electron/protocol';
import type { EccNeed } from '../../presets/advisor';
import { useCase, type CaseState } from '../state/case';
import { closeDialog } from '../state/dialogs';
import { BLANK_REVISION, COMMON_GEOMETRY, isBlank, startDocument, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { specFor } from '../state/form';
import { reportError, useNotices } from '../state/notices';
import { choosePath, request, type RequestOptions } from '../state/request';
import { revisionOf, withText } from '../state/revision';
import { useSelection } from '../state/selection';
import { baseName } from '../ui/format';
import { inForm, readRevision } from './config';
import { firstRevision, useGuessedSizes, type Hints } from './first-config';
import { mayLeaveWork } from './work';

interface Opening {
  readonly name: string;
  readonly dropsConfig: boolean;
  readonly controller: AbortController;
  readonly progress?: Progress;
}

export const useOpening = create<{ opening?: Opening }>(() => ({}));

/** Covers the window while `open` runs. A newer opening cancels an older. */
async function whileOpening(
  files: DumpSpec,
  config: 'drop' | 'keep',
  open: (options: RequestOptions) => Promise<void>,
) {
  useOpening.getState().opening?.controller.abort();
  const opening = {
    name: baseName(files.paths[0]),
    dropsConfig: config === 'drop',
    controller: new AbortController(),
  };
  useOpening.setState({ opening });
  try {
    await open({
      signal: opening.controller.signal,
      // Once the files are open, the dump before them is closed, and there is no way back.
      keepLateReply: true,
      onProgress: (progress) => useOpening.setState({ opening: { ...opening, progress } }),
    });
  } finally {
    if (useOpening.getState().opening?.controller === opening.controller) useOpening.setState({}, true);
  }
}

function clearWindow() {
  closeDialog();
  useNotices.setState({ notices: useNotices.getState().notices.filter(({ lasting }) => lasting) });
  useDumpStore.setState({}, true);
  useSelection.setState(useSelection.getInitialState(), true);
  useGuessedSizes.setState({}, true);
  useCase.setState(useCase.getInitialState(), true);
  startDocument(BLANK_REVISION);
}

interface OpenOptions extends Hints {
  readonly document?: ConfigText;
  /** A config that has no file. */
  readonly config?: Config;
  /** The document holds edits that are in no file. */
  readonly unsaved?: boolean;
  readonly chipNeed?: EccNeed;
  readonly kept?: CaseState;
  /** Opens it with the layout and the partitions that are found in it. */
  readonly decoded?: boolean;
}

let held: OpenOptions = {};

/** For a config or hints that came without a dump. */
export function holdForNextDump(options: OpenOptions) {
  held = { ...held, ...options };
}

function firstSpec(files: DumpSpec, { document, form, parameters = {} }: OpenOptions): DumpSpec {
  if (document) return specFor(files, inForm(withText(BLANK_REVISION, document), form ?? {}).config);
  const { pageSize = COMMON_GEOMETRY.pageSize, oobSize = COMMON_GEOMETRY.oobSize } = parameters;
  const spec = { ...files, ...storedForm(form) };
  const uses = usesOfPageSizes(spec);
  // A step that needs page sizes starts with common ones. One that can tell them is given only the user's.
  const known =
    uses.includes('needs') || (uses.includes('tells') && parameters.pageSize && parameters.oobSize);
  return known ? { ...spec, geometry: { pageSize, oobSize } } : spec;
}

/** False if the user would rather keep what is open. That also stays if the files cannot be opened. */
export async function openFiles(files: DumpSpec, options = held): Promise<boolean> {
  if (!(await mayLeaveWork())) return false;
  await whileOpening(files, 'drop', async (job) => {
    const dump = await request('openDump', firstSpec(files, options), job);
    held = {};
    clearWindow();
    const { document, form = {}, unsaved, chipNeed, kept, decoded } = options;
    const config = decoded
      ? (await request('discover', { dump: dump.id }, job).catch(reportError))?.config
      : options.config;
    const revision = document
      ? inForm(readRevision(BLANK_REVISION, document), form)
      : config
        ? revisionOf(config)
        : await firstRevision(dump, options, job);
    if (useOpening.getState().opening?.controller.signal !== job.signal) return;
    startDocument(revision, unsaved ? { ...document, text: undefined } : document);
    if (kept) useCase.setState(kept, true);
    useDumpStore.setState({ files, dump, chipNeed });
  });
  return true;
}

export async function chooseDump() {
  const paths = await request('choosePaths', { purpose: 'dump' });
  if (paths.length > 0) await openFiles({ paths: inNameOrder(paths) });
}

/** dump.2 comes before dump.10. */
export function inNameOrder(paths: readonly string[]): string[] {
  return paths.toSorted(new Intl.Collator('en', { numeric: true }).compare);
}

/** Asks where a dump's files are now. Undefined if the user backs out. */
export async function locateFiles(lost: DumpSpec): Promise<DumpSpec | undefined> {
  const paths = await request('choosePaths', { purpose: 'dump' });
  if (paths.length === 0) return undefined;
  let files = { ...lost, paths: inNameOrder(paths) };
  for (const { key } of FILE_SETTINGS)
    if (files[key] !== undefined) files = { ...files, [key]: (await choosePath(key)) ?? files[key] };
  return files;
}

export async function openSample() {
  await openFiles(
    { paths: [await request('writeSample', null)] },
    { ...held, decoded: !held.document && !held.preset },
  );
}

/** Reads the dump's files again, or others in their place, and keeps the config. */
export async function reopenDump(changes: Partial<DumpSpec> = {}) {
  const { dump } = useDumpStore.getState();
  if (!dump) return;
  const files = { ...dump.files, ...changes };
  const { config } = useDocument.getState().present;
  await whileOpening(files, 'keep', async (job) => {
    useDumpStore.setState({ dump: await request('openDump', specFor(files, config), job) });
  });
}

export async function closeDump() {
  if (!(await mayLeaveWork())) return;
  clearWindow();
  await request('closeDump', null);
}

/** Adds a file such as that of the OOB. While nothing is edited, the page sizes are worked out anew with it. */
export async function chooseSideFile(key: FileKey) {
  const path = await choosePath(key);
  const files = useDumpStore.getState().dump?.files;
  if (path === undefined || !files) return;
  const { past, present } = useDocument.getState();
  if (past.length === 0 && present.path === undefined && isBlank(present.config))
    await openFiles({ ...files, [key]: path });
  else await reopenDump({ [key]: path });
}
