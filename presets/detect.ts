/** Detection by presets: the geometry, the presets that decode, and stripping the spare as a last resort. */
import { measureEvidence } from '../core/detect/evidence';
import type { Candidate, Detection, GeometryGuess, GeometryHints } from '../core/detect/result';
import type { ByteSource } from '../core/source';
import { presetCandidate, withHeader } from './candidates';
import { resolvePreset } from './index';
import { rankPresets } from './rank';

function stripCandidate(guess: GeometryGuess): Candidate {
  const config = resolvePreset('strip_spare', guess.geometry);
  return {
    title: 'Strip the spare',
    config: withHeader(config, guess),
    confidence: 'unchecked',
    evidence: measureEvidence(config.layouts[0], []),
    proven: [],
    inferred: [`The first ${guess.geometry.pageSize} bytes of each page are taken as they are.`],
    unexplained: [],
    notes: [],
    preset: { name: 'strip_spare', parameters: guess.geometry },
  };
}

export function detectByPresets(source: ByteSource, hints: GeometryHints): Detection {
  const { guess, presets } = rankPresets(source, hints);
  const candidates = guess
    ? [...presets.map((preset) => presetCandidate(preset, guess)), stripCandidate(guess)]
    : [];
  return { candidates, geometry: guess, tried: ['Every preset.'], notes: [] };
}
