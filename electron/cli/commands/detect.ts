import { serializeConfig, withKeyFiles } from '../../../core/config';
import type { Candidate, GeometryGuess } from '../../../core/detect/result';
import detect from '../../engine/operations/detect';
import { defineCommand } from '../command';
import { showDetection } from '../views/detection';

/** Under the names that `chip` uses. */
function geometryJson({ geometry: { pageSize, oobSize, pagesPerBlock }, ...rest }: GeometryGuess) {
  return { pagesize: pageSize, oobsize: oobSize, pagesPerBlock, ...rest };
}

function candidateJson({ config, evidence, preset, ...rest }: Candidate) {
  const { pages, written, decoded, distinct, score, histogram } = evidence;
  return {
    ...rest,
    preset: preset ?? null,
    evidence: { pages, written, decoded, distinct, score, histogram },
    config: serializeConfig(withKeyFiles(config, 'layout')),
  };
}

export default defineCommand(detect, {
  summary: 'find the layout of a dump, by presets and by a blind search',
  examples: {
    'From the dump alone': 'detect dump.bin -o found.toml',
    "With the sizes from the chip's data sheet": 'detect dump.bin --page 2048 --oob 64',
    'By the blind search only': 'detect dump.bin --no-presets --json',
  },
  show(result, { output, pick }, { terminal }) {
    const { found, geometry, candidates } = result;
    const written = result.output && output;
    const document = {
      ...result,
      geometry: geometry ? geometryJson(geometry) : null,
      candidates: candidates.map(candidateJson),
    };
    terminal.result(document, () => {
      showDetection(terminal, result, found);
      if (!written) return;
      terminal.line();
      terminal.line('Wrote ', ['bold', written], ` with layout ${pick ?? 1}.`);
    });
  },
});
