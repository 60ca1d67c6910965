import type { Finding } from '../findings';
import type { Config } from '../layout/model';

/** One step from an unknown dump to its config. */
export interface DiscoveryStep {
  readonly step: 'layout' | 'partitions';
  /** As far as it is known, with its whole form. */
  readonly config: Config;
  /** What was taken, and why. */
  readonly findings: readonly Finding[];
}

export interface Discovery {
  /** Null if nothing explains the dump. */
  readonly config: Config | null;
  readonly findings: readonly Finding[];
}
