import type { Algorithm } from '../../../../core/hashes';
import type { Job } from '../../pool/job';
import type { SourcePlan } from '../../source';
import { sharedCount } from '../../worker/hash';

const PROGRESS_MS = 50;

/** A job's hashes. They are taken on threads of their own, while the decoding goes on. */
export class Hasher {
  private readonly counts = new Map<BigInt64Array, number>();

  constructor(protected readonly job: Job) {}

  of(source: SourcePlan, algorithms: readonly Algorithm[] = ['sha256']) {
    return this.job.task('hashSource', { source, algorithms, hashed: this.count(source.size) });
  }

  /** Bytes hashed, and bytes to hash, of the files that are started. */
  progress(): [done: number, total: number] {
    let [done, total] = [0, 0];
    for (const [hashed, size] of this.counts) {
      done += Number(Atomics.load(hashed, 0));
      total += size;
    }
    return [done, total];
  }

  /** Waits for `work`, and meanwhile shows how far the hashes have come. */
  showing<Result>(stage: string, work: Promise<Result>): Promise<Result> {
    const ticker = setInterval(() => this.job.progress(stage, ...this.progress()), PROGRESS_MS);
    return this.job.race(work).finally(() => clearInterval(ticker));
  }

  protected count(size: number): BigInt64Array {
    const hashed = sharedCount();
    this.counts.set(hashed, size);
    return hashed;
  }

  protected forget(hashed: BigInt64Array): void {
    this.counts.delete(hashed);
  }
}
