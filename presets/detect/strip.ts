/** The reading that is left where no code is found: the main bytes of each page, unchecked. */
import { measureEvidence } from '../../core/detect/evidence';
import type { Candidate, GeometryGuess } from '../../core/detect/result';
import type { Config } from '../../core/layout/model';
import { resolvePreset } from '../index';

export function withForm(config: Config, { skip, swap }: GeometryGuess): Config {
  return skip > 0 || swap
    ? { ...config, form: { ...(skip > 0 && { skip }), ...(swap && { swap }) } }
    : config;
}

/** Nothing where the pages have no spare, or do not show. */
export function stripCandidates(guess: GeometryGuess): Candidate[] {
  if (!guess.clear || guess.geometry.oobSize === 0) return [];
  const preset = { name: 'strip_spare', parameters: guess.geometry };
  const config = resolvePreset(preset.name, preset.parameters);
  return [
    {
      title: 'Strip the spare',
      config: withForm(config, guess),
      confidence: 'unchecked',
      evidence: measureEvidence(config.layouts[0], []),
      proven: [],
      inferred: [
        `The first ${guess.geometry.pageSize} bytes of each page are taken as they are, with nothing checked.`,
      ],
      unexplained: [],
      notes: [],
      preset,
    },
  ];
}
