import { ChevronDown, ChevronUp, FileText, FolderOpen, X } from 'lucide-react';
import { useState } from 'react';
import { assess, type Verdict } from '../../core/findings';
import type { Config } from '../../core/layout/model';
import type { Progress } from '../../core/results/progress';
import { openFiles } from '../open/dump';
import { remarksOn, toneOfVerdict } from '../state/findings';
import { reportError } from '../state/notices';
import { request } from '../state/request';
import { Banner, Button, IconButton, ProgressBar, ToneIcon, type Tone } from '../ui';
import { baseName, formatSize } from '../ui/format';
import { CheckOutcome } from './CheckOutcome';
import { ExportAdvice, ExportOutcome, withheldOf } from './ExportOutcome';
import { ExtractOutcome } from './ExtractOutcome';
import { ImageOutcome } from './ImageOutcome';
import { dismissJob, useJob, type Ending, type Job } from './job';
import { MergeOutcome } from './MergeOutcome';
import './export.css';

function describeProgress({ stage, done, total, unit }: Progress): string {
  return unit === 'bytes' ? `${stage}: ${formatSize(done)} of ${formatSize(total)}` : stage;
}

function Running({ job: { name, progress, controller } }: { job: Job }) {
  return (
    <div className="job-head row">
      <h2>{name} in progress</h2>
      <p className="muted truncate grow">{progress ? describeProgress(progress) : 'Starting'}</p>
      <ProgressBar label={name} share={progress && progress.done / progress.total} />
      <Button onClick={() => controller.abort()}>Cancel</Button>
    </div>
  );
}

const ENDINGS: Readonly<Record<Verdict, string>> = {
  sound: 'finished',
  'lost-data': 'finished, with uncorrectable data',
  differs: 'finished, but the dump differs from its acquisition hash',
  'nothing-found': 'found nothing',
  'wrong-layout': 'finished, but the layout is probably wrong',
  'failed-read': 'finished, but the read of the chip failed',
};

function verdictOn(ending: Ending): [Tone, string] {
  if (ending.kind === 'cancelled') return ['info', 'cancelled'];
  if (ending.kind === 'failed') return ['danger', 'failed'];
  const { findings } = ending.result;
  if (ending.kind === 'verify' || ending.kind === 'diff') {
    const same = ending.kind === 'diff' ? 'found no difference' : 'found all as recorded';
    return assess(findings).status === 0 ? ['good', same] : ['danger', 'found differences'];
  }
  if (ending.kind === 'batch' && assess(findings).status !== 0) return ['danger', 'finished, with faults'];
  if (
    ending.kind === 'export' &&
    (withheldOf(ending).length > 0 ||
      ending.result.partitions.some(({ output, missingPages }) => output && missingPages > 0))
  )
    return ['danger', 'incomplete'];
  // A merge vouches for nothing by itself, so any warning takes its tick away.
  const isDoubted = ending.kind === 'merge' && findings.some(({ severity }) => severity === 'warning');
  if (isDoubted && assess(findings).verdict === 'sound') return ['warning', 'finished, with warnings'];
  return [toneOfVerdict(findings), ENDINGS[assess(findings).verdict]];
}

/** A written image is in the chip's own form, whatever header or swap its source had. */
async function openImage(path: string, used?: Config) {
  const config = used && { ...used, form: undefined };
  if (await openFiles({ paths: [path] }, { config })) dismissJob();
}

type Written = Extract<Ending, { result: unknown }>;

function whereOf(ending: Written): string {
  if (ending.kind === 'diff') return `With ${ending.other}`;
  if (ending.kind === 'batch') return ending.directory;
  if (ending.kind !== 'export') return ending.result.path;
  return `From ${baseName(ending.files?.paths[0] ?? '')} to ${ending.result.directory}`;
}

function Actions({ ending }: { ending: Written }) {
  if (ending.kind === 'verify' || ending.kind === 'diff') return null;
  const show = (name: 'showInFolder' | 'openReport', path: string) =>
    request(name, { path }).catch(reportError);
  const written = ending.kind === 'export' ? ending.result.reports.html : whereOf(ending);
  return (
    <>
      <Button icon={FolderOpen} onClick={() => show('showInFolder', written)}>
        Show in folder
      </Button>
      {ending.kind === 'export' && (
        <Button icon={FileText} onClick={() => show('openReport', written)}>
          View report
        </Button>
      )}
      {(ending.kind === 'image' || ending.kind === 'merge') && (
        <Button variant="primary" onClick={() => openImage(written, ending.config).catch(reportError)}>
          Open it
        </Button>
      )}
    </>
  );
}

function Details({ ending }: { ending: Written }) {
  const { kind, result } = ending;
  return (
    <div className="job-details" role="group" aria-label="Details" tabIndex={0}>
      <div className="stack">
        {kind === 'export' && result.files && <ExtractOutcome files={result.files} />}
        {kind === 'export' && (!result.files || result.partitions.some(({ output }) => output)) && (
          <ExportOutcome result={result} />
        )}
        {kind === 'merge' && <MergeOutcome result={result} />}
        {kind === 'image' && <ImageOutcome result={result} />}
        {kind !== 'export' && kind !== 'merge' && kind !== 'image' && <CheckOutcome ending={ending} />}
      </div>
      <div className="stack">
        {kind === 'export' && <ExportAdvice {...ending} />}
        {remarksOn(
          result.findings.filter((found) => kind !== 'export' || found.kind !== 'skipped-blocks'),
        ).map(({ message, tone }) => (
          <Banner key={message} tone={tone}>
            {message}
          </Banner>
        ))}
      </div>
    </div>
  );
}

function Ended({ name, ending }: { name: string; ending: Ending }) {
  const [tone, verdict] = verdictOn(ending);
  const [isFolded, setFolded] = useState(false);
  const written = 'result' in ending ? ending : undefined;
  return (
    <>
      <div className="job-head row">
        <ToneIcon tone={tone} />
        <h2 aria-live="polite">
          {name} {verdict}
        </h2>
        <p className="muted selectable truncate grow">
          {written && whereOf(written)}
          {ending.kind === 'cancelled' && 'No partial file is left, and earlier files are as they were.'}
        </p>
        {written && <Actions ending={written} />}
        {written && (
          <IconButton
            icon={isFolded ? ChevronUp : ChevronDown}
            label={isFolded ? 'Show the details' : 'Hide the details'}
            onClick={() => setFolded(!isFolded)}
          />
        )}
        <IconButton icon={X} label="Dismiss" onClick={dismissJob} />
      </div>
      {ending.kind === 'failed' && <Banner tone="danger">{ending.message}</Banner>}
      {written && !isFolded && <Details ending={written} />}
    </>
  );
}

/** It lies below the stage, which makes room for it. */
export function JobDrawer() {
  const { job } = useJob();
  if (!job) return null;
  return (
    <section className="job-drawer" aria-label={`${job.name} job`}>
      {job.ending ? <Ended name={job.name} ending={job.ending} /> : <Running job={job} />}
    </section>
  );
}
