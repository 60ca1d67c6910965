import { useEffect, useState } from 'react';
import type { Progress } from '../../core/results/progress';
import type { Params, Reply, RequestName } from '../../electron/protocol';
import { isCancelled, messageOf, request } from './request';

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
 * Sends a request whenever `params` changes, and cancels the one before. Memoise `params`; undefined asks
 * nothing. For a job that a button starts, keep the parameters in state, and clear them to cancel.
 */
export function useRequest<Name extends RequestName>(
  name: Name,
  params: Params<Name> | undefined,
): Answer<Reply<Name>> {
  type State = Answer<Reply<Name>> & { params?: Params<Name> };
  const [state, setState] = useState<State>({ pending: false });

  useEffect(() => {
    if (params === undefined) return;
    const controller = new AbortController();
    const show = (answer: Answer<Reply<Name>>) => setState(({ latest }) => ({ params, latest, ...answer }));
    request(name, params, {
      signal: controller.signal,
      onProgress: (progress) => show({ progress, pending: true }),
    }).then(
      (reply) => show({ reply, latest: reply, pending: false }),
      (error) => isCancelled(error) || show({ error: messageOf(error), pending: false }),
    );
    return () => controller.abort();
  }, [name, params]);

  return state.params === params ? state : { latest: state.latest, pending: params !== undefined };
}
