import type { Step } from '../../core/case';
import { useCase } from '../state/case';
import { inWords, VERDICT_TONES } from '../state/findings';
import { EmptyState, Panel, ToneIcon } from '../ui';
import { formatTime } from '../ui/format';

function describeOptions({ options }: Step): string {
  return Object.entries(options)
    .filter(([, value]) => value !== false)
    .map(([key, value]) => (value === true ? inWords(key) : `${inWords(key)}: ${[value].flat().join(', ')}`))
    .join(' · ');
}

function StepRow({ step }: { step: Step }) {
  const { operation, time, examiner, verdict, results, output } = step;
  return (
    <li className="step">
      <ToneIcon tone={VERDICT_TONES[verdict]} />
      <div className="grow selectable">
        <div className="row">
          <h3 className="grow">{inWords(operation)}</h3>
          <span className="muted small">{[examiner, formatTime(time)].filter(Boolean).join(' · ')}</span>
        </div>
        <p className="muted small">{describeOptions(step)}</p>
        {results.map((sentence, index) => (
          <p key={index}>{sentence}</p>
        ))}
        {output?.sha256 && (
          <p className="muted small">
            {output.path} <span className="mono">{output.sha256}</span>
          </p>
        )}
      </div>
    </li>
  );
}

export function StepsPanel() {
  const steps = useCase((state) => state.case.steps);
  return (
    <Panel title="Steps" flush>
      {steps.length === 0 ? (
        <EmptyState>
          Each detection, export, extraction, comparison and patch is listed here with its result.
        </EmptyState>
      ) : (
        <ol className="plain-list steps" aria-label="Steps taken" tabIndex={0}>
          {steps.map((step, index) => (
            <StepRow key={index} step={step} />
          ))}
        </ol>
      )}
    </Panel>
  );
}
