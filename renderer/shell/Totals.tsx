import { memo, useSyncExternalStore } from 'react';
import { exportsPartOfPage } from '../../core/layout/layout';
import type { Config, Layout } from '../../core/layout/model';
import { failureFindings } from '../../core/results/decoding';
import { isBlank, useConfig, useDocument, type DocumentState } from '../state/document';
import { bestFindings, toneOfVerdict } from '../state/findings';
import { useResults, type Results } from '../state/results';
import { useLayout } from '../state/selection';
import { Badge, ToneIcon, type Tone } from '../ui';
import { countOf } from '../ui/format';
import { headlineOf, validShare, verdictsOf } from '../state/describe-counts';

interface Summary {
  readonly tone: Tone;
  readonly headline: string;
  readonly detail: string;
  readonly step: 'none' | 'waiting' | 'view' | 'estimate' | 'exact';
}

const STEP_LABELS: Partial<Record<Summary['step'], string>> = { view: 'Pages in view', estimate: 'Estimate' };

function summarise(
  results: Results,
  config: Config,
  layout: Layout,
  blank: boolean,
  brief: boolean,
): Summary {
  const { problem, exact, estimate, inView } = results;
  if (problem) {
    const headline = problem.with === 'dump' ? 'The dump cannot be read' : 'This config cannot be decoded';
    return { tone: 'danger', headline, detail: problem.message, step: 'none' };
  }
  if (blank) {
    const detail = 'Pick a preset, run Detect, or drag over bytes to paint';
    return { tone: 'info', headline: 'No layout yet', detail, step: 'none' };
  }
  const counts = exact?.totals ?? estimate?.totals ?? inView;
  if (!counts) return { tone: 'info', headline: 'Counting…', detail: '', step: 'waiting' };
  const step = exact ? 'exact' : estimate ? 'estimate' : 'view';
  const headline = `${step === 'estimate' ? '≈ ' : ''}${headlineOf(counts)}`;
  const findings = bestFindings(results, config) ?? failureFindings(counts, layout);
  const tone = validShare(counts) === undefined ? 'info' : toneOfVerdict(findings);
  return { tone, headline, detail: verdictsOf(counts, { brief }), step };
}

const isNothingPainted = ({ preview, present }: DocumentState) => !preview && isBlank(present.config);

/** The totals leave out failures in bad blocks, so the number of bad blocks is shown beside them. */
const BadBlocks = memo(function BadBlocks() {
  const exact = useResults((results) => results.exact);
  const count = new Set(exact?.partitions.flatMap(({ badBlocks }) => badBlocks)).size;
  if (count === 0) return null;
  const tone = exact?.findings.some(({ code }) => code === 'too-many-bad-blocks') ? 'danger' : undefined;
  return <Badge tone={tone}>{countOf(count, 'bad block')}</Badge>;
});

/** The second witness, beside the codewords. */
const Checksums = memo(function Checksums() {
  const [checking, counts] = [
    useResults((results) => results.checking),
    useResults(({ exact }) => exact?.checksums),
  ];
  if (checking) return <Badge>{checking.stage === 'Rescuing' ? 'Rescuing…' : 'Checksums…'}</Badge>;
  if (!counts || counts.held + counts.failed === 0) return null;
  const [count, verb] = counts.failed > 0 ? [counts.failed, 'fail'] : [counts.held, 'hold'];
  return (
    <span
      title={`Checksums of the content: ${counts.held} hold, ${counts.failed} fail, and ${counts.traces} are normal traces of use`}
    >
      <Badge tone={counts.failed > 0 ? 'danger' : 'good'}>
        {countOf(count, 'checksum')} {count === 1 ? `${verb}s` : verb}
      </Badge>
    </span>
  );
});

const NARROW = matchMedia('(width < 1360px)');

function onWidthChange(listener: () => void) {
  NARROW.addEventListener('change', listener);
  return () => NARROW.removeEventListener('change', listener);
}

/** One painted codeword of eight is "100% valid" too, which must not read as a finished layout. */
const PartialPages = memo(function PartialPages() {
  return exportsPartOfPage(useLayout()) && <Badge tone="warning">Part of each page</Badge>;
});

/** The window's one status region. */
export function Totals() {
  const { tone, headline, detail, step } = summarise(
    useResults(),
    useConfig(),
    useLayout(),
    useDocument(isNothingPainted),
    useSyncExternalStore(onWidthChange, () => NARROW.matches),
  );
  const isPreview = useDocument(({ preview }) => preview !== undefined);
  const isOutdated = useDocument(({ present, preview }) => !preview && present.isInvalid);
  const isCounting = step !== 'none' && step !== 'exact';

  return (
    <div className="totals" role="status" aria-label="Totals" aria-busy={isCounting} data-step={step}>
      <ToneIcon tone={tone} />
      <div className="grow">
        <div className="row">
          <strong className="truncate">{headline}</strong> {isPreview && <Badge tone="info">Preview</Badge>}{' '}
          {isOutdated && <Badge tone="warning">Last valid config</Badge>}
          {STEP_LABELS[step] && <Badge>{STEP_LABELS[step]}</Badge>} <Checksums />
        </div>{' '}
        {/* These badges stay off the first line, where they would cut the count of failures. */}
        <div className="row">
          <div className="totals-detail muted small truncate" title={detail}>
            {detail}
          </div>{' '}
          <BadBlocks /> <PartialPages />
        </div>
      </div>
    </div>
  );
}
