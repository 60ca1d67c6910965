/** The files of the open dump under its config. An edit of either empties it. */
import { create } from 'zustand';
import type { DiscoveryStep } from '../../core/results/discovery';
import type { FileListing } from '../../core/results/files';
import type { Progress } from '../../core/results/progress';
import type { Params } from '../../electron/protocol';

/** What decides a listing. An address in one is valid only with the same. */
export type ListingInputs = Omit<Params<'files'>, 'hash'>;

export interface FilesState {
  readonly listing?: FileListing;
  readonly inputs?: ListingInputs;
  /** What each step to the config came to, if the dump had none. */
  readonly discovered?: Partial<Record<DiscoveryStep['step'], DiscoveryStep['findings']>>;
  /** The step that is under way, or at which the work stopped. */
  readonly step?: DiscoveryStep['step'] | 'files';
  readonly running?: AbortController;
  readonly progress?: Progress;
  /** Why the work stopped short of a listing. */
  readonly stop?: { readonly kind: 'cancelled' | 'failed'; readonly message: string };
}

export const useFiles = create<FilesState>(() => ({}));
