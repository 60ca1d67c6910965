import type { DetectRequest } from '../../core/detect/result';
import { memorySource } from '../../core/source';
import { detectLayout } from '../../presets/detect';
import { runStep } from '../../presets/detect/steps';

/** A whole detection on this thread. */
export function detectIn(raw: Uint8Array, request: DetectRequest = {}) {
  const source = memorySource(raw);
  return detectLayout(
    { threads: 1, step: async (name, input) => runStep(source, name, input), progress() {} },
    request,
  );
}
