import { Circle, LoaderCircle, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Finding } from '../../core/findings';
import { CommandButton } from '../commands/CommandButton';
import { useFiles } from '../state/files';
import { remarksOn } from '../state/findings';
import { Banner, Button, ProgressBar, ToneIcon } from '../ui';
import { cancelFinding, findFiles } from './loading';

const TITLES = { layout: 'Layout', partitions: 'Partitions', files: 'Files' };

const NOTHING_TO_SAY = {
  layout: '',
  partitions: 'No table was found, so the chip is read as one.',
  files: '',
};

function Step({ name, findings }: { name: keyof typeof TITLES; findings?: readonly Finding[] }) {
  const { step, running, progress, stop, listing } = useFiles();
  const remarks = remarksOn(findings ?? []);
  const isCurrent = step === name && !listing;
  const hasFault = remarks.some(({ tone }) => tone === 'danger') || (isCurrent && stop?.kind === 'failed');

  let mark: ReactNode = <Circle aria-hidden className="muted" />;
  if (isCurrent && running) mark = <LoaderCircle aria-hidden className="toned" data-tone="info" />;
  else if (findings ?? hasFault) mark = <ToneIcon tone={hasFault ? 'warning' : 'good'} />;
  return (
    <li>
      {mark}
      <div className="stack grow selectable">
        <h3>{TITLES[name]}</h3>
        {remarks.map(({ message }) => (
          <p key={message}>{message}</p>
        ))}
        {findings?.length === 0 && <p>{NOTHING_TO_SAY[name]}</p>}
        {isCurrent && running && (
          <>
            <p className="muted">{progress?.stage ?? 'Starting'}…</p>
            <ProgressBar label={TITLES[name]} share={progress && progress.done / progress.total} />
          </>
        )}
      </div>
    </li>
  );
}

/** The steps to the listing, each with its result as it comes. It stays if they lead to no file. */
export function Discovery() {
  const { discovered, running, stop, listing } = useFiles();
  const hasEnded = stop !== undefined || listing !== undefined;
  return (
    <div className="panel-body discovery-stage" role="group" aria-label="Finding the files" tabIndex={0}>
      <div className="discovery stack">
        <h2>{hasEnded ? 'No files yet' : 'Finding the files'}</h2>
        <ol className="plain-list" aria-label="Steps to the files" aria-live="polite">
          {discovered && <Step name="layout" findings={discovered.layout} />}
          {discovered && <Step name="partitions" findings={discovered.partitions} />}
          <Step name="files" findings={listing?.findings} />
        </ol>
        {stop && <Banner tone={stop.kind === 'failed' ? 'danger' : 'info'}>{stop.message}</Banner>}
        <div className="row">
          {running && <Button onClick={cancelFinding}>Cancel</Button>}
          {stop && (
            <Button icon={RotateCw} onClick={findFiles}>
              Retry
            </Button>
          )}
          {listing && <CommandButton command="tables" />}
          {listing && <CommandButton command="chipStage">See what the partitions hold</CommandButton>}
          {hasEnded && <CommandButton command="layoutStage">Work on the layout</CommandButton>}
        </div>
      </div>
    </div>
  );
}
