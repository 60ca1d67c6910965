import { RotateCw, X } from 'lucide-react';
import { useEffect, useRef, useState, type KeyboardEvent } from 'react';
import { foundCode, type Candidate } from '../../core/detect/result';
import { adoptOffer, previewDetection } from '../presets/adopt';
import { recordStep } from '../state/case';
import { closeDialog } from '../state/dialogs';
import { isBlank, previewConfig, useDocument } from '../state/document';
import { rememberOrigin } from '../state/origins';
import { currentLayout } from '../state/selection';
import { useAnswer } from '../state/useRequest';
import { Banner, Button, Checkbox, IconButton, Panel, ProgressBar } from '../ui';
import { useFocusReturn } from '../ui/useFocusReturn';
import './detect.css';
import { Findings } from './Findings';
import { runSearch, searchFor, usualNarrowing, type Narrowing } from './search';

function Narrow({ narrowing, onChange }: { narrowing: Narrowing; onChange: (next: Narrowing) => void }) {
  const config = useDocument(({ present }) => present.config);
  const { pageSize, oobSize } = currentLayout(config).geometry;
  const { bySizes, byPaint } = narrowing;
  return (
    <div className="detect-narrowing" role="group" aria-label="Narrow the search">
      <Checkbox
        checked={bySizes || byPaint}
        disabled={byPaint}
        onChange={(bySizes) => onChange({ bySizes, byPaint })}
      >
        Only pages of {pageSize}+{oobSize} bytes
      </Checkbox>
      {(byPaint || !isBlank(config)) && (
        <Checkbox checked={byPaint} onChange={(byPaint) => onChange({ bySizes, byPaint })}>
          Only what fits the painted ranges
        </Checkbox>
      )}
    </div>
  );
}

/** Shows `candidate` on the grid until it changes, the panel closes, or an edit takes over. */
function usePreview(candidate: Candidate | undefined) {
  useEffect(() => {
    if (!candidate) return;
    if (candidate.preset) rememberOrigin(candidate.config.layouts, candidate.preset);
    previewDetection(candidate.config);
    const stopWatching = useDocument.subscribe(({ preview }) => preview ?? closeDialog());
    return () => {
      stopWatching();
      previewConfig(undefined);
    };
  }, [candidate]);
}

/** This panel takes the inspector's place rather than covering the window, so that its previews can be seen. */
export function DetectPanel() {
  const [narrowing, setNarrowing] = useState(usualNarrowing);
  const [search, setSearch] = useState(() => searchFor(narrowing));
  const { reply, error, progress, pending } = useAnswer(runSearch, search);
  const [picked, setPicked] = useState<Candidate>();
  const best = reply && foundCode(reply) ? reply.candidates[0] : undefined;
  const chosen = reply?.candidates.find((candidate) => candidate === picked) ?? best;
  usePreview(chosen);

  useFocusReturn();
  const footer = useRef<HTMLDivElement>(null);
  const hasStarted = useRef(false);
  useEffect(() => {
    // The keyboard follows the search from Cancel to Apply, but is not taken back from work elsewhere.
    const isFree = !hasStarted.current || document.activeElement === document.body;
    if (isFree) footer.current?.querySelector('button')?.focus();
    hasStarted.current = true;
  }, [pending]);

  function start(next: Narrowing) {
    setNarrowing(next);
    setSearch(searchFor(next));
  }

  function take(candidate: Candidate) {
    if (candidate.preset) rememberOrigin(candidate.config.layouts, candidate.preset);
    if (!adoptOffer(candidate.config, 'detection')) return;
    recordStep('detect', { layout: candidate.title, confidence: candidate.confidence }, {});
    closeDialog();
  }

  const closeOnEscape = ({ key }: KeyboardEvent) => key === 'Escape' && closeDialog();
  return (
    <Panel title="Detect" actions={<IconButton icon={X} label="Close" onClick={closeDialog} />} flush>
      <div className="detect" onKeyDown={closeOnEscape}>
        <div className="detect-body" tabIndex={0} role="group" aria-label="Findings">
          {search?.scope && (
            <p className="detect-section muted small">
              Only in {search.scope.partition}, which has a layout of its own.
            </p>
          )}
          {pending && (
            <div className="detect-section stack">
              <p>{progress?.stage ?? 'Starting'}…</p>
              <ProgressBar label="Searching" share={progress && progress.done / progress.total} />
            </div>
          )}
          {!search && <p className="detect-section muted">The search was cancelled.</p>}
          {error && (
            <div className="detect-section">
              <Banner tone="danger">{error}</Banner>
            </div>
          )}
          {reply && <Findings detection={reply} chosen={chosen} onChoose={setPicked} onTake={take} />}
        </div>
        <div className="detect-footer" ref={footer}>
          <Narrow narrowing={narrowing} onChange={start} />
          {pending ? (
            <Button key="cancel" onClick={() => setSearch(undefined)}>
              Cancel
            </Button>
          ) : chosen ? (
            <Button key="apply" variant="primary" onClick={() => take(chosen)}>
              Apply
            </Button>
          ) : (
            <Button key="again" icon={RotateCw} onClick={() => start(narrowing)}>
              Retry
            </Button>
          )}
        </div>
      </div>
    </Panel>
  );
}
