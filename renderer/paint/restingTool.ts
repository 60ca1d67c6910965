/** A finished layout is for looking at. Inspect takes over from the brush, so that no stray drag repaints it. */
import { assess } from '../../core/findings';
import { checkConfig } from '../../core/layout/check';
import { exportsPartOfPage } from '../../core/layout/layout';
import { validShare } from '../state/describe-counts';
import { isBlank, shownConfig, useDocument } from '../state/document';
import { bestFindings } from '../state/findings';
import { bestFigures, useResults, type Results } from '../state/results';
import { useBrush } from './brushStore';

/** The layout decodes, and no part of the page is left to paint. */
function isFinished(results: Results): boolean {
  const totals = bestFigures(results)?.totals;
  if (!totals || !validShare(totals)) return false;
  const config = shownConfig(useDocument.getState());
  return (
    assess(bestFindings(results, config) ?? []).verdict !== 'wrong-layout' &&
    !config.layouts.some(exportsPartOfPage) &&
    checkConfig(config).every(({ severity }) => severity !== 'incomplete')
  );
}

export function followLayoutWithTool() {
  // Inspect takes over once. A brush that the user picks after that stays in hand.
  let isDue = true;

  useDocument.subscribe((state, before) => {
    if (state.arrivals === before.arrivals) return;
    isDue = isBlank(shownConfig(state));
    useBrush.setState({ tool: isDue ? 'data' : 'inspect', picked: false });
  });

  useResults.subscribe((results) => {
    if (!isDue || !isFinished(results)) return;
    isDue = false;
    useBrush.setState({ tool: 'inspect', picked: false });
  });
}
