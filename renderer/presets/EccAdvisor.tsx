import { describeNeed, type Advice, type AdvisedSetting, type EccNeed } from '../../presets/advisor';
import { runCommand } from '../commands/run';

interface Props {
  advice: Advice;
  need?: EccNeed;
  onChoose: (ecc: string) => void;
}

/** The weakest mode that meets the chip's need and the strongest that fits, each one click away. */
export function EccAdvisor({ advice: { weakest, strongest }, need, onChoose }: Props) {
  const offer = (label: string, mode?: AdvisedSetting) => (
    <div className="row">
      <span className="muted grow">{label}</span>
      {mode ? (
        <button className="link" aria-label={`${label}: ${mode.name}`} onClick={() => onChoose(mode.name)}>
          {mode.name}
        </button>
      ) : (
        'none'
      )}
    </div>
  );
  return (
    <div className="ecc-advisor small" role="group" aria-label="ECC advisor">
      <div className="row">
        <span className="muted grow">Chip needs</span>
        <button className="link" title="Read the chip's parameter page" onClick={() => runCommand('chip')}>
          {need ? describeNeed(need) : 'Identify chip…'}
        </button>
      </div>
      {need && offer('Weakest that meets it', weakest)}
      {offer('Strongest that fits', strongest)}
    </div>
  );
}
