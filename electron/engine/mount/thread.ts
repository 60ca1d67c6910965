/** The thread that serves one mount. It blocks on the kernel, and so can only be stopped through shared memory. */
import { parentPort, workerData } from 'node:worker_threads';
import { finding, type Finding } from '../../../core/findings';
import { InputError } from '../../../core/errors';
import type { ByteSource } from '../../../core/source';
import { CorrectedChip, partitionSize, type Rescue } from '../../../core/volume';
import { openSource } from '../source';
import { FuseChannel } from './channel';
import { Examiner } from './examiner';
import { ReadOnlyFolder } from './folder';
import { servedTrees } from './served-files';
import { isStrict, servedPartition } from './served-partition';
import type { ServedEntry } from './tree';
import type { ThreadData, ThreadEvent } from './types';

const STOP_CHECK_MS = 100;
/** A reader that retries for ever must not fill the terminal or the memory. */
const MAX_FINDINGS = 100;

const { request, files, fileSystems, stop } = workerData as ThreadData;
const post = (event: ThreadEvent) => parentPort?.postMessage(event);

const told = new Set<string>();

function tellOnce(found: Finding): void {
  const key = JSON.stringify(found);
  if (told.has(key) || told.size >= MAX_FINDINGS) return;
  told.add(key);
  post({ type: 'finding', finding: found });
  if (told.size === MAX_FINDINGS) post({ type: 'finding', finding: finding('more-refused-reads', {}) });
}

function servedEntries(source: ByteSource): ServedEntry[] {
  const { dump, config, keepGoing, rescue = true } = request;
  const { gaps, rescues: known = [] } = dump;
  const chipWith = (rescues: readonly Rescue[]) =>
    new CorrectedChip(source, { gaps, rescues, overrides: config.blockOverrides });
  const partitions = files.map((file) => ({
    path: file.name,
    file: {
      strict: isStrict(file.region, request),
      size: partitionSize(file.plan),
      open: () => servedPartition(new Examiner(file.plan, chipWith, known, rescue), file, request, tellOnce),
    },
  }));
  const names = files.map(({ name }) => name);
  return [
    ...partitions,
    ...servedTrees(fileSystems, names, { chip: chipWith(known), keepGoing, warn: tellOnce }),
  ];
}

function serve(channel: FuseChannel, folder: ReadOnlyFolder): void {
  while (Atomics.load(stop, 0) === 0) {
    const received = channel.receive(STOP_CHECK_MS);
    if (received === 'unmounted') return;
    if (received === 'idle') continue;
    channel.reply(received, folder.answer(received));
    folder.readAhead();
  }
}

function mountAndServe(): void {
  const source = openSource(request.dump.plan);
  let channel: FuseChannel | undefined;
  try {
    channel = new FuseChannel(request.mountPoint);
    post({ type: 'mounted' });
    serve(
      channel,
      new ReadOnlyFolder(servedEntries(source), ({ message }) =>
        tellOnce(finding('refused-read', { reason: message })),
      ),
    );
  } finally {
    channel?.close();
    source.close();
  }
}

try {
  mountAndServe();
} catch (error) {
  // An error's class does not survive the way out of a thread.
  if (!(error instanceof InputError)) throw error;
  post({ type: 'refused', message: error.message });
}
