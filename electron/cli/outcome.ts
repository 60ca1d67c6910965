/** What follows any decoding of a dump: its findings, hints for a doubted layout, and the counts. */
import { assess, finding } from '../../core/findings';
import type { ScanSummary } from '../../core/results/scan';
import type { Workspace } from '../engine/workspace/types';
import type { Session } from './session';
import { showCounts } from './views/counts';

const MOST_HINTED_LAYOUTS = 3;

async function giveHints(workspace: Workspace, { findings }: ScanSummary, session: Session): Promise<void> {
  const { doubtedLayouts, verdict } = assess(findings);
  if (verdict === 'failed-read') return;
  const doubted = workspace.config.layouts.filter(({ name }) => doubtedLayouts.includes(name));
  const hints = [];
  for (const layout of doubted.slice(0, MOST_HINTED_LAYOUTS)) {
    const advices = await (await import('./hints')).hintsFor(workspace, layout, session);
    hints.push(...advices.map((advice) => finding('hint', { advice }, { layout: layout.name })));
  }
  if (hints.length === 0 && verdict === 'wrong-layout') hints.push(finding('no-near-variant', {}));
  session.terminal.tell(hints);
}

/** `show` says more after the counts. */
export async function conclude(
  workspace: Workspace,
  summary: ScanSummary,
  session: Session,
  show?: () => void,
) {
  const { terminal } = session;
  terminal.tell(summary.findings);
  // The search for a hint can take seconds. People get the counts first, but the one JSON document must hold it.
  if (terminal.asJson) await giveHints(workspace, summary, session);
  terminal.result(summary, () => {
    showCounts(terminal, summary, workspace.config);
    show?.();
  });
  if (!terminal.asJson) await giveHints(workspace, summary, session);
}
