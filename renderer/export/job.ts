import { create } from 'zustand';
import type { StepResult } from '../../core/case';
import { InputError } from '../../core/errors';
import type { DumpSpec } from '../../core/input';
import type { Config } from '../../core/layout/model';
import type { ExportResult } from '../../core/results/export';
import type { ImageResult, RepairResult } from '../../core/results/image';
import type { MergeResult } from '../../core/results/merge';
import type { Progress } from '../../core/results/progress';
import type { OperationName, Params, Reply } from '../../electron/protocol';
import { recordStep } from '../state/case';
import { useComparison } from '../state/comparison';
import { useDumpStore } from '../state/dump';
import { isCancelled, isDeclined, messageOf, request, type JobOptions } from '../state/request';

/** Those of an export, or of an extraction. */
export type WritingOptions = Omit<Params<'extract'>, 'dump' | 'config' | 'configFile' | 'directory'>;

/** A job that writes no export and no image. */
export type Check =
  | { readonly kind: 'verify'; readonly result: Reply<'verify'>; readonly path: string }
  | { readonly kind: 'diff'; readonly result: Reply<'diff'>; readonly other: string }
  | { readonly kind: 'batch'; readonly result: Reply<'batch'>; readonly directory: string }
  | { readonly kind: 'timeline'; readonly result: Reply<'timeline'> };

export type Ending =
  | Check
  | {
      readonly kind: 'export';
      readonly result: ExportResult;
      readonly options: WritingOptions;
      readonly files?: DumpSpec;
    }
  | { readonly kind: 'image'; readonly result: ImageResult | RepairResult; readonly config: Config }
  | { readonly kind: 'merge'; readonly result: MergeResult; readonly config?: Config }
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'failed'; readonly message: string };

export interface Job {
  /** "Export", as in "Export failed". */
  readonly name: string;
  readonly controller: AbortController;
  readonly progress?: Progress;
  readonly ending?: Ending;
}

/** The one long job. It runs in a drawer below the stage, and work goes on beside it. */
export const useJob = create<{ job?: Job }>(() => ({}));

export const dismissJob = () => useJob.setState({ job: undefined });

// Beside another dump, the figures of a finished export or comparison would read as that dump's.
useDumpStore.subscribe(({ files }, before) => {
  const kind = useJob.getState().job?.ending?.kind;
  if (files !== before.files && (kind === 'export' || kind === 'diff')) dismissJob();
});

useJob.subscribe(({ job }) =>
  useComparison.setState({ result: job?.ending?.kind === 'diff' ? job.ending.result : undefined }),
);

/** Runs an operation, and lists it in the case, unless the user has gone on to another dump by its end. */
export async function takeStep<Name extends OperationName>(
  name: Name,
  params: Params<Name>,
  job: JobOptions,
) {
  const { files } = useDumpStore.getState();
  const result = await request(name, params, job);
  if (files && files === useDumpStore.getState().files) recordStep(name, params, result as StepResult);
  return result;
}

export function assertNoJobRuns() {
  const { job } = useJob.getState();
  if (job && !job.ending) throw new InputError(`${job.name} is still running. Wait for it, or cancel it.`);
}

export async function runJob(name: string, work: (options: JobOptions) => Promise<Ending>) {
  assertNoJobRuns();
  const before = useJob.getState().job;
  const job = { name, controller: new AbortController() };
  useJob.setState({ job });
  const ending = await work({
    signal: job.controller.signal,
    onProgress: (progress) => useJob.setState({ job: { ...job, progress } }),
    keepLateReply: true,
  }).catch((error): Ending | undefined => {
    // Backing out before anything was written leaves nothing to show.
    if (isDeclined(error)) return undefined;
    return isCancelled(error) ? { kind: 'cancelled' } : { kind: 'failed', message: messageOf(error) };
  });
  useJob.setState({ job: ending ? { ...job, ending } : before });
}
