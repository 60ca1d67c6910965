import { useMemo } from 'react';
import type { Params } from '../../../electron/protocol';
import { useFiles } from '../../state/files';
import { type JobOptions, request } from '../../state/request';
import { useAnswer } from '../../state/useRequest';
import type { TreeNode } from '../tree';

async function read(params: Params<'readFile'>, job: JobOptions) {
  const bytes = params.length === 0 ? new Uint8Array() : await request('readFile', params, job);
  return { start: params.offset, bytes };
}

/** Up to `most` bytes of a file. `kept` is the last stretch that was read, for a view that scrolls. */
export function useBytes({ at, entry }: TreeNode, offset: number, most: number) {
  const inputs = useFiles((state) => state.inputs);
  const length = Math.max(0, Math.min(most, entry.size - offset));
  const params = useMemo(() => inputs && { ...inputs, at, offset, length }, [inputs, at, offset, length]);
  const { reply, latest, error } = useAnswer(read, params);
  return { reply: reply?.bytes, kept: latest, error };
}
