/** What follows any decoding of a dump: warnings, hints, the counts, and the exit status. */
import { countOf } from '../../core/results/format';
import type { PartitionScan, ScanSummary } from '../../core/results/scan';
import type { Workspace } from '../engine/workspace/types';
import { EXIT, type Session } from './session';
import { showCounts } from './views/counts';

/** Wear does not fail this share of the codewords, but one wrong range does. */
const SUSPECT_SHARE = 0.05;
const MOST_HINTED_LAYOUTS = 3;

function isSuspect({ codewords: { clean, corrected, uncorrectable } }: PartitionScan): boolean {
  return uncorrectable > SUSPECT_SHARE * (clean + corrected + uncorrectable);
}

async function giveHints(workspace: Workspace, summary: ScanSummary, session: Session): Promise<void> {
  const names = summary.partitions.filter(isSuspect).map(({ layout }) => layout);
  const suspects = workspace.config.layouts.filter(({ name }) => names.includes(name));
  const hints: string[] = [];
  for (const layout of suspects.slice(0, MOST_HINTED_LAYOUTS)) {
    hints.push(...(await (await import('./hints')).hintsFor(workspace, layout, session)));
  }
  if (hints.length === 0 && summary.warnings.some(({ code }) => code === 'nothing-decodes')) {
    hints.push('No small change to the layout helps. "nandscope detect" searches for the right one.');
  }
  for (const message of hints) session.terminal.remark({ code: 'hint', message }, 'hint');
}

export interface Presentation {
  /** Says more after the counts. */
  readonly show?: () => void;
  /** What became of a strict partition with uncorrectable data. */
  readonly fate?: string;
  /** What became of a partition that the dump cuts short. */
  readonly cutFate?: string;
}

export async function conclude(
  workspace: Workspace,
  summary: ScanSummary,
  session: Session,
  { show, fate, cutFate }: Presentation = {},
): Promise<void> {
  const { terminal } = session;
  terminal.warn(summary.warnings);
  await giveHints(workspace, summary, session);
  terminal.result(summary, () => {
    showCounts(terminal, summary, workspace.config);
    show?.();
  });
  for (const { name, strict, codewords, pageCount, missingPages } of summary.partitions) {
    if (missingPages > 0) {
      const where =
        pageCount > 0
          ? `inside partition "${name}", ${countOf(missingPages, 'page')} short`
          : `before partition "${name}"`;
      terminal.alert(`The dump ends ${where}.${cutFate ? ` ${cutFate}` : ''}`);
      session.status = EXIT.lacking;
    }
    if (!strict || codewords.uncorrectable === 0) continue;
    const failures = countOf(codewords.uncorrectable, 'uncorrectable codeword');
    terminal.alert(`The strict partition "${name}" has ${failures}.${fate ? ` ${fate}` : ''}`);
    session.status = EXIT.lacking;
  }
}
