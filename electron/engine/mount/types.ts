import type { Finding } from '../../../core/findings';
import type { Config } from '../../../core/layout/model';
import type { MountOptions } from '../../../core/results/mount';
import type { OrderedRegion, PartitionPlan } from '../../../core/volume';
import type { Dump } from '../source';
import type { SurveyedSystem } from '../worker/files/types';

export interface MountRequest extends MountOptions {
  /** It must not be released while it is mounted. */
  readonly dump: Dump;
  readonly config: Config;
  /** An empty folder. */
  readonly mountPoint: string;
}

export interface MountedFile {
  readonly name: string;
  readonly region: OrderedRegion;
  readonly plan: PartitionPlan;
}

export interface ThreadData {
  readonly request: MountRequest;
  readonly files: readonly MountedFile[];
  readonly fileSystems: readonly SurveyedSystem[];
  /** Shared. The thread ends once this is not zero. */
  readonly stop: Int32Array;
}

export type ThreadEvent =
  | { readonly type: 'mounted' }
  | { readonly type: 'finding'; readonly finding: Finding }
  | { readonly type: 'refused'; readonly message: string };
