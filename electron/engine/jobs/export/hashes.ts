import type { PendingFile } from '../../output/pending-file';
import type { Job } from '../../pool/job';
import { ABANDONED, sharedCount } from '../../worker/hash';
import { Hasher } from '../evidence/hasher';

export interface OutputHash {
  /** Says how many bytes from the start of the file are written. */
  advance(bytes: number): void;
  abandon(): void;
  digest(): Promise<string | null>;
}

const NO_HASH: OutputHash = { advance() {}, abandon() {}, digest: async () => null };

/** The SHA-256 sums of an export's files, taken while they are written. */
export class Hashes extends Hasher {
  constructor(
    job: Job,
    private readonly enabled: boolean,
  ) {
    super(job);
  }

  follow({ temporary, path }: PendingFile, size: number): OutputHash {
    if (!this.enabled) return NO_HASH;
    const [written, hashed] = [sharedCount(), this.count(size)];
    const start = () => this.job.task('hashOutput', { temporary, path, size, written, hashed });
    // On the job's own thread, the follower would wait for writers that cannot run.
    const running = this.job.inline ? undefined : start();
    const tell = (bytes: bigint) => {
      Atomics.store(written, 0, bytes);
      Atomics.notify(written, 0);
    };
    return {
      advance: (bytes) => tell(BigInt(bytes)),
      abandon: () => {
        tell(ABANDONED);
        this.forget(hashed);
      },
      digest: () => running ?? start(),
    };
  }
}
