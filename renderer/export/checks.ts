/** The jobs of a case that write no image: verifying, comparing, a batch and a timeline. */
import { assertComplete } from '../../core/layout/check';
import { nameAfterDump } from '../open/config';
import { inNameOrder } from '../open/dump';
import { choosePath, request } from '../state/request';
import { showStage } from '../state/stage';
import { currentInputs, listingInputs } from './inputs';
import { assertNoJobRuns, runJob, takeStep } from './job';
import { useExportOptions } from './options';

export async function verifyRecord(given?: string, dumps?: readonly string[]) {
  assertNoJobRuns();
  const path = given ?? (await choosePath('record'));
  if (path === undefined) return;
  await runJob('Verification', async (job) => ({
    kind: 'verify',
    result: await request('verify', { path, dumps }, job),
    path,
  }));
}

export async function verifyWithDump(path: string) {
  const dumps = inNameOrder(await request('choosePaths', { purpose: 'dump' }));
  if (dumps.length > 0) await verifyRecord(path, dumps);
}

export async function compareDumps() {
  assertNoJobRuns();
  const inputs = currentInputs();
  assertComplete(inputs.config);
  const other = await choosePath('otherDump');
  if (other === undefined) return;
  showStage('chip');
  await runJob('Comparison', async (job) => ({
    kind: 'diff',
    result: await takeStep('diff', { ...inputs, other }, job),
    other,
  }));
}

export async function extractBatch() {
  assertNoJobRuns();
  const paths = inNameOrder(await request('choosePaths', { purpose: 'batch' }));
  const directory = paths.length > 0 ? await choosePath('batchFolder') : undefined;
  if (directory === undefined) return;
  const { deleted, keepGoing } = useExportOptions.getState();
  await runJob('Batch', async (job) => ({
    kind: 'batch',
    result: await request('batch', { paths, directory, deleted, keepGoing }, job),
    directory,
  }));
}

export async function writeTimeline() {
  assertNoJobRuns();
  const inputs = listingInputs();
  const output = await choosePath('saveBody', nameAfterDump('.body'));
  if (output === undefined) return;
  await runJob('Timeline', async (job) => ({
    kind: 'timeline',
    result: await takeStep('timeline', { ...inputs, output }, job),
  }));
}
