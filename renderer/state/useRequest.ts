import { useCallback, useEffect, useState } from 'react';
import type { Progress } from '../../core/results/progress';
import type { Params, Reply, RequestName } from '../../electron/protocol';
import { isCancelled, messageOf, request, type JobOptions } from './request';

export interface Answer<Value> {
  /** The reply to the present parameters. */
  reply?: Value;
  /** The last reply to any parameters, for views that would flicker without it. */
  latest?: Value;
  error?: string;
  progress?: Progress;
  pending: boolean;
}

/**
 * Calls `load` whenever `params` changes, and cancels the call before. Memoise both; undefined `params` ask
 * nothing. For a job that a button starts, keep the parameters in state, and clear them to cancel.
 */
export function useAnswer<Asked, Value>(
  load: (params: Asked, job: JobOptions) => Promise<Value>,
  params: Asked | undefined,
): Answer<Value> {
  const [state, setState] = useState<Answer<Value> & { params?: Asked }>({ pending: false });

  useEffect(() => {
    if (params === undefined) return;
    const controller = new AbortController();
    const show = (answer: Answer<Value>) => setState(({ latest }) => ({ params, latest, ...answer }));
    load(params, {
      signal: controller.signal,
      onProgress: (progress) => show({ progress, pending: true }),
    }).then(
      (reply) => show({ reply, latest: reply, pending: false }),
      (error) => isCancelled(error) || show({ error: messageOf(error), pending: false }),
    );
    return () => controller.abort();
  }, [load, params]);

  return state.params === params ? state : { latest: state.latest, pending: params !== undefined };
}

/** `useAnswer` for a single request. */
export function useRequest<Name extends RequestName>(
  name: Name,
  params: Params<Name> | undefined,
): Answer<Reply<Name>> {
  const load = useCallback((asked: Params<Name>, job: JobOptions) => request(name, asked, job), [name]);
  return useAnswer(load, params);
}
