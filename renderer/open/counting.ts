import { countVerdicts } from '../../core/ecc/verdict';
import { checkConfig } from '../../core/layout/check';
import type { Config } from '../../core/layout/model';
import { overlayChipMap } from '../../core/results/chip-map';
import type { ScanUpdate } from '../../core/results/scan';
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

function drawUpdate({ blocks }: ScanUpdate) {
  const { map } = useResults.getState();
  if (map) overlayChipMap(map, blocks);
  useResults.setState({ map: { ...(map ?? blocks) } });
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
    { dump, config },
    {
      signal,
      onUpdate: drawUpdate,
      onProgress: ({ done, total }) => useResults.setState({ share: done / total }),
    },
  );
  useResults.setState({ exact, map, share: 1 });
  dismissNotice(TOPIC);
  useResults.setState({ order: await request('blockMap', { dump, config }, { signal }) });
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
