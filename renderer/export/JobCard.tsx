import { FileText, FolderOpen, X } from 'lucide-react';
import { assess, type Verdict } from '../../core/findings';
import type { Config } from '../../core/layout/model';
import type { Progress } from '../../core/results/progress';
import { openFiles } from '../open/dump';
import { headlineOf } from '../state/describe-counts';
import { remarksOn, toneOfVerdict } from '../state/findings';
import { reportError } from '../state/notices';
import { request } from '../state/request';
import { Banner, Button, IconButton, ProgressBar, ToneIcon, type Tone } from '../ui';
import { baseName, countOf, formatSize } from '../ui/format';
import { ExportOutcome } from './ExportOutcome';
import { dismissJob, useJob, type Ending, type Job } from './job';
import { MergeOutcome } from './MergeOutcome';
import './export.css';

function describeProgress({ stage, done, total, unit }: Progress): string {
  return unit === 'bytes' ? `${stage}: ${formatSize(done)} of ${formatSize(total)}` : stage;
}

function Running({ job: { name, progress, controller } }: { job: Job }) {
  return (
    <>
      <div className="row">
        <div className="grow">
          <h3>{name} in progress</h3>
          <p className="muted truncate">{progress ? describeProgress(progress) : 'Starting'}</p>
        </div>
        <Button onClick={() => controller.abort()}>Cancel</Button>
      </div>
      <ProgressBar label={name} share={progress && progress.done / progress.total} />
    </>
  );
}

const ENDINGS: Readonly<Record<Verdict, string>> = {
  sound: 'finished',
  'lost-data': 'finished, with uncorrectable data',
  'nothing-found': 'found nothing',
  'wrong-layout': 'finished, but the layout is probably wrong',
};

function verdictOn(ending: Ending): [Tone, string] {
  if (ending.kind === 'cancelled') return ['info', 'cancelled'];
  if (ending.kind === 'failed') return ['danger', 'failed'];
  const { findings } = ending.result;
  if (
    ending.kind === 'export' &&
    ending.result.partitions.some(({ output, missingPages }) => !output || missingPages > 0)
  )
    return ['danger', 'incomplete'];
  return [toneOfVerdict(findings), ENDINGS[assess(findings).verdict]];
}

/** The merged dump is in the chip's own form, whatever header or swap the reads had. */
async function openMerged(path: string, merged?: Config) {
  const config = merged && { ...merged, form: undefined };
  if (await openFiles({ paths: [path] }, { config })) dismissJob();
}

function Written({ ending }: { ending: Extract<Ending, { result: unknown }> }) {
  const { kind, result } = ending;
  const show = (name: 'showInFolder' | 'openReport', path: string) =>
    request(name, { path }).catch(reportError);
  return (
    <>
      <p className="muted selectable">
        {kind === 'export' && ending.files && `From ${baseName(ending.files.paths[0])} to `}
        {kind === 'export' ? result.directory : result.path}
      </p>
      {kind === 'export' && <ExportOutcome {...ending} />}
      {kind === 'merge' && <MergeOutcome result={result} />}
      {kind === 'image' && (
        <p>
          {countOf(result.pages, 'page')}, {formatSize(result.size)}
          {'totals' in result && ` · ${headlineOf(result.totals)}`}
        </p>
      )}
      {remarksOn(result.findings).map(({ message, tone }) => (
        <Banner key={message} tone={tone}>
          {message}
        </Banner>
      ))}
      <div className="row">
        <Button
          icon={FolderOpen}
          onClick={() => show('showInFolder', kind === 'export' ? result.reports.html : result.path)}
        >
          Show in folder
        </Button>
        {kind === 'export' && (
          <Button icon={FileText} onClick={() => show('openReport', result.reports.html)}>
            View report
          </Button>
        )}
        {kind === 'merge' && (
          <Button variant="primary" onClick={() => openMerged(result.path, ending.config).catch(reportError)}>
            Open it
          </Button>
        )}
      </div>
    </>
  );
}

function Ended({ name, ending }: { name: string; ending: Ending }) {
  const [tone, verdict] = verdictOn(ending);
  return (
    <>
      <div className="row">
        <ToneIcon tone={tone} />
        <h3 className="grow" aria-live="polite">
          {name} {verdict}
        </h3>
        <IconButton icon={X} label="Dismiss" onClick={dismissJob} />
      </div>
      {ending.kind === 'cancelled' && (
        <p className="muted">No partial file is left, and earlier files are as they were.</p>
      )}
      {ending.kind === 'failed' && <Banner tone="danger">{ending.message}</Banner>}
      {'result' in ending && <Written ending={ending} />}
    </>
  );
}

export function JobCard() {
  const { job } = useJob();
  if (!job) return null;
  return (
    <section className="card job-card stack" aria-label={`${job.name} job`}>
      {job.ending ? <Ended name={job.name} ending={job.ending} /> : <Running job={job} />}
    </section>
  );
}
