/** From whatever is known of a dump to its listing: the layout and the partitions first, if it has no layout. */
import { discoveryHints } from '../detect/search';
import { listingInputs } from '../export/inputs';
import { useExportOptions } from '../export/options';
import { adoptOffer } from '../presets/adopt';
import { recordStep } from '../state/case';
import { isBlank, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { type FilesState, useFiles } from '../state/files';
import { isReadAsAsked } from '../state/form';
import { isCancelled, type JobOptions, messageOf, request } from '../state/request';
import { useStage } from '../state/stage';

const NO_LAYOUT_FOUND = 'No layout was found for this dump.';

/** Taking the config empties the store like any edit, so what was found is put back. */
async function discoverConfig(dump: number, job: JobOptions) {
  const { config, findings } = await request(
    'discover',
    { dump, ...discoveryHints() },
    {
      ...job,
      onUpdate: ({ step, findings }) =>
        useFiles.setState(({ discovered }) => ({
          discovered: { ...discovered, [step]: findings },
          step: 'partitions',
          progress: undefined,
        })),
    },
  );
  recordStep('discover', {}, { findings });
  if (!config) {
    useFiles.setState({ discovered: { layout: findings } });
    throw new Error(NO_LAYOUT_FOUND);
  }
  const { discovered } = useFiles.getState();
  if (!adoptOffer(config, 'detection'))
    throw new Error('The TOML has errors. Mend them in the Layout stage.');
  useFiles.setState({ discovered });
}

async function list(job: JobOptions) {
  const inputs = listingInputs();
  const listing = await request('files', inputs, job);
  useFiles.setState({ listing, inputs, running: undefined });
}

/** Takes the next step. Once it has a config, `followFiles` starts the one after. */
export function findFiles() {
  const { dump } = useDumpStore.getState();
  if (!dump) return;
  const running = new AbortController();
  const step = isBlank(useDocument.getState().present.config) ? 'layout' : 'files';
  const job: JobOptions = {
    signal: running.signal,
    onProgress: (progress) => useFiles.setState({ progress }),
  };
  useFiles.setState({
    running,
    step,
    stop: undefined,
    progress: undefined,
    ...(step === 'layout' && { discovered: {} }),
  });
  (step === 'layout' ? discoverConfig(dump.id, job) : list(job)).catch((error) => {
    if (!isCancelled(error)) stop({ kind: 'failed', message: messageOf(error) });
  });
}

function stop(why: FilesState['stop']) {
  useFiles.getState().running?.abort();
  useFiles.setState({ running: undefined, stop: why });
}

export const cancelFinding = () => stop({ kind: 'cancelled', message: 'The search was cancelled.' });

/** Drops the listing when what decides it changes, and makes one whenever the Files stage lacks it. */
export function followFiles() {
  let followed: unknown[] = [];

  function follow() {
    const { files, dump, formProblem } = useDumpStore.getState();
    const { config, isInvalid } = useDocument.getState().present;
    const inputs = [config, files, isInvalid, useExportOptions.getState().badBlocks, dump, formProblem];
    const changed = inputs.findIndex((input, index) => input !== followed[index]);
    followed = inputs;
    if (changed >= 0) {
      const { running, discovered } = useFiles.getState();
      running?.abort();
      // A found config may ask for the dump in another form, which arrives after it.
      useFiles.setState(changed > 1 ? { discovered } : {}, true);
    }
    const isReady = dump && (formProblem !== undefined || isReadAsAsked(dump, config));
    if (isReady && useStage.getState().stage === 'files' && !useFiles.getState().step) findFiles();
  }

  for (const store of [useDocument, useDumpStore, useExportOptions, useStage]) store.subscribe(follow);
}
