/** Words for the settings of presets. */
import type { PresetParameters } from '../../core/detect/rank';
import { findPreset } from '../index';
import type { RankedPreset } from '../rank';

/** A preset's name with what sets this setting apart, such as "qcom_nandc rs4, boot". */
export function describeSetting(name: string, { ecc, variant, busWidth }: PresetParameters): string {
  const isUsualVariant = findPreset(name)?.variants.length === 0 || variant === 'standard';
  const details = [ecc, isUsualVariant ? undefined : variant, busWidth === 16 ? '16-bit bus' : undefined];
  return [name, details.filter(Boolean).join(', ')].join(' ').trim();
}

export function describeRivals({ rivals }: RankedPreset): string[] {
  if (rivals.length === 0) return [];
  const names = [...new Set(rivals.map(({ name, parameters }) => describeSetting(name, parameters)))];
  return [
    `Ambiguous: ${names.join('; ')} would decode the sampled pages as well, but may export other bytes.`,
  ];
}
