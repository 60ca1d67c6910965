import { countVerdicts } from '../../core/ecc/verdict';
import { assess } from '../../core/findings';
import { checkConfig } from '../../core/layout/check';
import { exportsPartOfPage } from '../../core/layout/layout';
import type { Config } from '../../core/layout/model';
import { overlayChipMap } from '../../core/results/chip-map';
import type { Progress } from '../../core/results/progress';
import type { ScanSummary, ScanUpdate } from '../../core/results/scan';
import { overlap } from '../../core/volume';
import { isBlank, shownConfig, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { isReadAsAsked } from '../state/form';
import { dismissNotice, notify } from '../state/notices';
import { layoutAt, regionAt } from '../state/places';
import { isCancelled, messageOf, request } from '../state/request';
import { useResults } from '../state/results';
import { useSelection } from '../state/selection';
import { reopenDump } from './dump';

const TOPIC = 'counting';
/** The next edit of a series usually comes sooner. */
const PAUSE_MS = 400;

function drawUpdate({ blocks }: ScanUpdate) {
  const { map } = useResults.getState();
  if (map) overlayChipMap(map, blocks);
  useResults.setState({ map: { ...(map ?? blocks) } });
}

/** Content cannot be read through a layout that is half painted or wrong. */
const isWorthChecking = ({ findings }: ScanSummary, { layouts }: Config) =>
  !layouts.every(exportsPartOfPage) && assess(findings).doubtedLayouts.length < layouts.length;

/** A pass of its own, so that an edit's count never waits for checksums or a rescue. */
async function checkContent(dump: number, config: Config, signal: AbortSignal) {
  const onProgress = ({ stage }: Progress) => {
    if (stage !== useResults.getState().checking?.stage) useResults.setState({ checking: { stage } });
  };
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  const { map, rescues, ...exact } = await request('scan', { dump, config }, { signal, onProgress });
  useResults.setState({ exact, map, rescues, checking: undefined });
}

/** Counts the pages in view, then a sample, then the whole dump. During a drag, the next edit cancels the later steps. */
async function count(dump: number, config: Config, signal: AbortSignal) {
  const inView = useSelection.getState().pagesInView;
  const range = overlap(inView, regionAt(config, inView.firstPage) ?? inView);
  const layout = layoutAt(config, inView.firstPage);
  const { verdicts } = await request('readPages', { dump, layout, range }, { signal, urgent: true });
  useResults.setState({ inView: countVerdicts(verdicts) });

  useResults.setState({ estimate: await request('estimate', { dump, config }, { signal }) });

  const { map, ...exact } = await request(
    'scan',
    { dump, config, content: false, rescue: false },
    {
      signal,
      onUpdate: drawUpdate,
      onProgress: ({ done, total }) => useResults.setState({ share: done / total }),
    },
  );
  useResults.setState({ exact, map, share: 1, checking: isWorthChecking(exact, config) ? {} : undefined });
  dismissNotice(TOPIC);
  useResults.setState({ order: await request('blockMap', { dump, config }, { signal }) });
  if (useResults.getState().checking) await checkContent(dump, config, signal);
}

function reportFault(error: unknown) {
  if (isCancelled(error)) return;
  const message = messageOf(error);
  useResults.setState({ problem: { with: 'dump', message } }, true);
  notify({
    topic: TOPIC,
    tone: 'danger',
    text: `${message} Your edits are kept.`,
    actions: [{ label: 'Reload dump', run: () => void reopenDump().catch(reportFault) }],
  });
}

/** Counts again whenever the config or the dump changes. A newer edit cancels older work. */
export function followEdits() {
  let counted: unknown[] = [];
  let controller = new AbortController();

  function follow() {
    const { dump, formProblem } = useDumpStore.getState();
    const config = shownConfig(useDocument.getState());
    const inputs = [dump, formProblem, config];
    if (inputs.every((input, index) => input === counted[index])) return;
    counted = inputs;
    controller.abort();
    controller = new AbortController();

    const message = formProblem ?? checkConfig(config).find(({ severity }) => severity === 'error')?.message;
    useResults.setState(message === undefined ? {} : { problem: { with: 'config', message } }, true);
    // With nothing painted there is nothing to count, and a scan would still read the whole dump.
    if (message === undefined && dump && !isBlank(config) && isReadAsAsked(dump, config)) {
      count(dump.id, config, controller.signal).catch(reportFault);
    }
  }

  useDocument.subscribe(follow);
  useDumpStore.subscribe(follow);
}
