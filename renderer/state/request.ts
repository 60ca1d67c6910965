import type { Progress } from '../../core/results/progress';
import type {
  Bridge,
  Failure,
  Outcome,
  Params,
  Purpose,
  Reply,
  RequestName,
  Update,
} from '../../electron/protocol';

declare global {
  interface Window {
    readonly nandscope: Bridge;
  }
}

export interface RequestOptions<Name extends RequestName = RequestName> {
  signal?: AbortSignal;
  /** Delivers a reply that crossed with the cancel. A job that has written its files by then must still say so. */
  keepLateReply?: boolean;
  /** For the one quick request whose reply belongs in the very next frame. */
  urgent?: boolean;
  onProgress?(progress: Progress): void;
  onUpdate?(update: Update<Name>): void;
}

/** The options that suit any request. */
export type JobOptions = Omit<RequestOptions, 'onUpdate'>;

class RequestError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

const running = new Map<number, RequestOptions>();
let lastId = 0;

export function deliverProgress(id: number, progress: Progress) {
  const options = running.get(id);
  if (!options?.signal?.aborted) options?.onProgress?.(progress);
}

export function deliverUpdate(id: number, update: Update<RequestName>) {
  const options = running.get(id);
  if (!options?.signal?.aborted) options?.onUpdate?.(update);
}

/** After an input, Chromium paints before it delivers any message, so a reply that is ready has to be fetched. */
function collectBeforePaint<Value>(id: number): Promise<Outcome<Value>> {
  return new Promise((resolve) =>
    requestAnimationFrame(() => {
      const outcome = running.has(id) && window.nandscope.collect(id);
      if (outcome) resolve(outcome as Outcome<Value>);
    }),
  );
}

/** Asks the main process. Once `signal` aborts, no progress or update arrives, and the promise rejects. */
export async function request<Name extends RequestName>(
  name: Name,
  params: Params<Name>,
  options: RequestOptions<NoInfer<Name>> = {},
): Promise<Reply<Name>> {
  const { signal, urgent } = options;
  signal?.throwIfAborted();
  const id = ++lastId;
  const cancel = () => window.nandscope.cancel(id);
  signal?.addEventListener('abort', cancel);
  running.set(id, options);
  try {
    const answer = window.nandscope.request(id, name, params, urgent);
    const outcome = await (urgent ? Promise.race([answer, collectBeforePaint<Reply<Name>>(id)]) : answer);
    if (!options.keepLateReply) signal?.throwIfAborted();
    if ('failure' in outcome) throw new RequestError(outcome.failure);
    return outcome.value;
  } finally {
    running.delete(id);
    signal?.removeEventListener('abort', cancel);
  }
}

export function isCancelled(error: unknown): boolean {
  if (error instanceof RequestError) return error.failure.kind === 'cancelled';
  return error instanceof DOMException && error.name === 'AbortError';
}

/** The user was asked whether to go on, and said no. */
export function isDeclined(error: unknown): boolean {
  return error instanceof RequestError && error.failure.kind === 'declined';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Shows the system's file dialog. Undefined if the user backs out. */
export async function choosePath(purpose: Purpose, suggestedName?: string): Promise<string | undefined> {
  return (await request('choosePaths', { purpose, suggestedName })).at(0);
}
