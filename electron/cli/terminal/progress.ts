import { SingleBar } from 'cli-progress';
import { formatSize } from '../../../core/figures';
import type { Progress } from '../../../core/results/progress';

/** A job that is over sooner shows no bar at all. */
const QUIET_MS = 150;

/** A bar on standard error for whichever stage is running. It leaves no trace once it is cleared. */
export class ProgressBar {
  private readonly bar = new SingleBar({
    format: '{stage} {bar} {percentage}%{detail}',
    barCompleteChar: '█',
    barIncompleteChar: '░',
    barsize: 30,
    clearOnComplete: true,
    gracefulExit: false,
    linewrap: true,
    fps: 20,
  });
  private current?: { stage: string; since: number; isShown: boolean };

  show({ stage, done, total, unit }: Progress): void {
    const now = performance.now();
    if (this.current?.stage !== stage)
      this.current = { stage, since: now, isShown: this.current?.isShown ?? false };
    const elapsed = now - this.current.since;
    if (!this.current.isShown && elapsed < QUIET_MS) return;

    const left = done > 0 ? `, ${Math.ceil(((total - done) * elapsed) / done / 1000)} s left` : '';
    const payload = { stage, detail: unit === 'bytes' ? ` of ${formatSize(total)}${left}` : '' };
    if (!this.current.isShown) this.bar.start(total, done, payload);
    this.current.isShown = true;
    this.bar.setTotal(total);
    this.bar.update(done, payload);
  }

  clear(): void {
    this.bar.stop();
    this.current = undefined;
  }
}
