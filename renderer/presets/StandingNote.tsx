import type { PresetInfo } from '../../presets';
import { ToneIcon, type Tone } from '../ui';

const STANDINGS: Record<PresetInfo['standing'], [Tone, string]> = {
  checked: ['good', 'Checked on independent data'],
  'partly-checked': ['info', 'Some modes are checked'],
  described: ['info', 'From a description only'],
  'positions-only': ['info', 'Code fitted on the dump'],
};

/** How far a preset can be trusted, and on what grounds. */
export function StandingNote({ preset, standing }: { preset: PresetInfo; standing: PresetInfo['standing'] }) {
  const [tone, label] = STANDINGS[standing];
  return (
    <details className="preset-standing small">
      <summary className="row">
        <ToneIcon tone={tone} />
        {label}
      </summary>
      <p className="muted selectable">
        {preset.summary} {preset.basis}
      </p>
    </details>
  );
}
