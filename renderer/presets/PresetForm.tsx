import { CORRECTION_OFF, type PresetInfo, type PresetParameters } from '../../presets';
import type { AdvisedSetting } from '../../presets/advisor';
import { useDumpStore } from '../state/dump';
import { useGeometry } from '../state/selection';
import { Checkbox, Field, Select } from '../ui';
import { adviceFor } from './advice';
import { EccAdvisor } from './EccAdvisor';
import { StandingNote } from './StandingNote';

const BUS_WIDTHS = [8, 16].map((value) => ({ value, label: `${value} bits` }));

function modeOption({ name, fits, leastOob, strongEnough }: AdvisedSetting) {
  const remark = !fits ? ` (needs ${leastOob} OOB bytes)` : strongEnough === false ? ' (weak)' : '';
  return { value: name, label: name + remark, disabled: !fits };
}

interface Props {
  preset: PresetInfo;
  parameters: PresetParameters;
  onChange: (parameters: PresetParameters) => void;
}

/** A controller's parameters. The page sizes are not among them: they are the toolbar's. */
export function PresetForm({ preset, parameters, onChange }: Props) {
  const geometry = useGeometry();
  const need = useDumpStore((state) => state.chipNeed);
  const isOff = parameters.ecc?.endsWith(CORRECTION_OFF) ?? false;
  const named = parameters.ecc?.replace(CORRECTION_OFF, '');
  const chosen = { ...parameters, ...geometry, ecc: named };
  const advice = preset.kind === 'controller' ? adviceFor(preset.name, chosen, need) : undefined;
  if (!advice) return <StandingNote preset={preset} standing={preset.standing} />;

  const mode = advice.settings.find(({ name }) => name === named) ?? advice.usual;
  const setting = { ...chosen, variant: advice.variant, ecc: mode?.name };
  const variant = preset.variants.find(({ name }) => name === advice.variant);
  const hasCode = mode?.kind !== 'none';

  /** The mode stays if the new form has it too. */
  function change(changes: PresetParameters) {
    const next = { ...setting, ...changes };
    const stays = adviceFor(preset.name, next)?.settings.some(({ name, fits }) => fits && name === next.ecc);
    onChange(stays ? next : { ...next, ecc: undefined });
  }

  return (
    <>
      {hasCode && (
        <Field label="ECC">
          <Select
            value={setting.ecc ?? ''}
            options={advice.settings.map(modeOption)}
            onChange={(ecc) => change({ ecc })}
          />
        </Field>
      )}
      {variant && (
        <Field label="Variant">
          <Select
            value={variant.name}
            title={variant.summary}
            options={preset.variants.map(({ name }) => ({ value: name, label: name }))}
            onChange={(variant) => change({ variant })}
          />
        </Field>
      )}
      <Field label="Bus">
        <Select
          value={setting.busWidth ?? 8}
          options={BUS_WIDTHS}
          onChange={(busWidth) => change({ busWidth })}
        />
      </Field>
      {mode?.standing === 'positions-only' && (
        <Checkbox
          checked={isOff}
          onChange={(off) => onChange({ ...setting, ecc: mode.name + (off ? CORRECTION_OFF : '') })}
        >
          Take the data uncorrected
        </Checkbox>
      )}
      {hasCode && <EccAdvisor advice={advice} need={need} onChoose={(ecc) => change({ ecc })} />}
      <StandingNote preset={preset} standing={mode?.standing ?? preset.standing} />
    </>
  );
}
