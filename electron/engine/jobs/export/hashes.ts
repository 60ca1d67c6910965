import type { PendingFile } from '../../output/pending-file';
import type { Job } from '../../pool/job';
import type { Dump } from '../../source';
import { ABANDONED, sharedCount } from '../../worker/hash';

export interface OutputHash {
  /** Says how many bytes from the start of the file are written. */
  advance(bytes: number): void;
  abandon(): void;
  digest(): Promise<string | null>;
}

const NO_HASH: OutputHash = { advance() {}, abandon() {}, digest: async () => null };

/** An export's SHA-256 sums. They are taken on threads of their own, while the decoding goes on. */
export class Hashes {
  private readonly counts = new Map<BigInt64Array, number>();

  constructor(
    private readonly job: Job,
    private readonly enabled: boolean,
  ) {}

  /** Bytes hashed, and bytes to hash, of the files that are started. */
  progress(): [done: number, total: number] {
    let [done, total] = [0, 0];
    for (const [hashed, size] of this.counts) {
      done += Number(Atomics.load(hashed, 0));
      total += size;
    }
    return [done, total];
  }

  /** Of the files as they lie on disk, so that `sha256sum` gives the same. */
  async ofDump({ originals }: Dump): Promise<(string | null)[]> {
    if (!this.enabled) return originals.map(() => null);
    const counts = originals.map(({ size }) => this.count(size));
    const digests: string[] = [];
    for (const [i, file] of originals.entries()) {
      digests.push(await this.job.task('hashDumpFile', { file, hashed: counts[i] }));
    }
    return digests;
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
        this.counts.delete(hashed);
      },
      digest: () => running ?? start(),
    };
  }

  private count(size: number): BigInt64Array {
    const hashed = sharedCount();
    this.counts.set(hashed, size);
    return hashed;
  }
}
