import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { FaultError, type Finding } from '../../core/findings';
import type { StreamOptions } from './api';

type Send = (piece: Uint8Array) => unknown;
type Work = (signal: AbortSignal, send: Send) => Promise<{ status: number; findings: readonly Finding[] }>;

/** The work waits for the reader, and stops when the reader leaves. */
export function streamOf({ signal, keepGoing }: StreamOptions, work: Work): Readable {
  const stream = new PassThrough({ signal });
  const left = new AbortController();
  stream.on('close', () => left.abort());

  async function fill(): Promise<void> {
    const send: Send = (piece) => stream.write(piece) || once(stream, 'drain', { signal: left.signal });
    const { status, findings } = await work(left.signal, send);
    if (status !== 0 && !keepGoing)
      throw new FaultError(findings.filter(({ severity }) => severity === 'fault'));
    stream.end();
  }
  fill().catch((error: Error) => stream.destroy(error));
  return stream;
}
