import { appendFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { rawPageSize } from '../../../core/layout/layout';
import { generateSample } from '../../../core/sample';
import { LAYOUT, writeChip } from '../../e2e/support/chip';
import { withDisplay } from '../../e2e/support/display';
import { cell, hexGrid, pickBrush, typeInto } from '../../e2e/support/grid';
import { launchApp, type RunningApp } from '../../e2e/support/launch';
import { field } from '../../e2e/support/window';
import { chipDump, hasShared } from '../../support/shared';
import { GiB, median, MiB, type Row, type Suite, type SuiteContext, type Table } from '../harness';
import { admitProbes, memoryInUse, scrollFrames, type Step, timeEdit, timeWhenShown } from '../window/probes';
import { light, wornPages } from '../workloads';

const RAW_PAGE = rawPageSize(LAYOUT.geometry);
const HUGE_PAGES = Math.floor((64 * GiB) / RAW_PAGE);
const TARGETS = { view: 50, estimate: 150, exact: 500, firstPage: 1000, memoryMB: 600 };
/** A frame that took this long stands for at least one that was missed at 60 Hz. */
const LATE_FRAME_MS = 25;
const FIRST_BYTE = '[data-page="0"] [data-offset="0"]';

async function withApp<Result>(args: string[], work: (running: RunningApp) => Promise<Result>) {
  const running = await launchApp(args);
  try {
    running.page.setDefaultTimeout(120_000);
    await running.page.waitForLoadState();
    await admitProbes(running.page);
    return await work(running);
  } finally {
    await running.close();
  }
}

/** Written pages with few flips, and beyond `writtenBytes` a hole, which reads as zeros. */
function writeDump(path: string, writtenBytes: number, pages = Math.floor(writtenBytes / RAW_PAGE)): string {
  const { raw } = wornPages(LAYOUT, 16 * MiB, light);
  for (let size = 0; size < writtenBytes; size += raw.length) appendFileSync(path, raw);
  truncateSync(path, pages * RAW_PAGE);
  return path;
}

/** Opening ranks the presets, and that work should not be charged to what is timed next. */
const settle = (page: Page) => page.getByText('Decode this dump').waitFor();

async function editRows(page: Page, dump: string, last: Step, rounds: number): Promise<Row[]> {
  await pickBrush(page, 'Spare');
  const edits: Record<string, (round: number) => Promise<Record<Step, number>>> = {
    async 'a byte painted'(round) {
      await typeInto(page, 'Go to', `offset ${2049 + round}`);
      await page.waitForTimeout(300);
      return timeEdit(page, last, () => page.keyboard.press('Enter'));
    },
    async 'wrong bit order'(round) {
      await page.waitForTimeout(300);
      return timeEdit(page, last, () => field(page, 'Bit order').selectOption(round % 2 ? 'nibble' : 'lsb'));
    },
  };
  const rows = [];
  for (const [edit, time] of Object.entries(edits)) {
    const runs: Record<Step, number>[] = [];
    while (runs.length < rounds) runs.push(await time(runs.length));
    const steps = Object.keys(runs[0]) as Step[];
    const ms = Object.fromEntries(steps.map((step) => [step, median(runs.map((run) => run[step]))]));
    rows.push({
      dump,
      edit,
      'pages in view, ms': ms.view,
      'estimate, ms': ms.estimate,
      'whole dump, ms': ms.exact,
      met: steps.every((step) => ms[step] <= TARGETS[step]),
    });
  }
  return rows;
}

async function measureHuge(running: RunningApp, dump: string, { quick }: SuiteContext) {
  const { page } = running;
  await running.answerDialog(dump);
  await page.getByRole('button', { name: /^Open/ }).first().waitFor();
  await page.waitForTimeout(1000);
  let start = Date.now();
  await page.keyboard.press('Control+O');
  const firstPageMs = (await timeWhenShown(page, FIRST_BYTE)) - start;
  await settle(page);

  start = Date.now();
  await hexGrid(page).press('Control+End');
  const lastPageMs =
    (await timeWhenShown(page, `[data-page="${HUGE_PAGES - 1}"] [data-offset="2111"]`)) - start;
  await page.keyboard.press('Control+Home');

  const samples: Promise<number>[] = [];
  const sampler = setInterval(() => samples.push(memoryInUse(running)), 250);
  try {
    await page.waitForTimeout(quick ? 2000 : 20_000);
    const edits = await editRows(page, '64 GiB, sparse', 'estimate', quick ? 3 : 9);
    return { firstPageMs, lastPageMs, edits, peakMB: Math.max(...(await Promise.all(samples))) };
  } finally {
    clearInterval(sampler);
    await Promise.allSettled(samples);
  }
}

async function scrollingTable({ folder, quick }: SuiteContext): Promise<Table> {
  const dump = join(folder, 'linux.bin');
  writeFileSync(dump, hasShared ? chipDump('linux-bch8').raw : generateSample());
  const args = [dump, '-c', 'linux_bch', '--page', '2048', '--oob', '64', '--ecc', 'bch8'];
  const rows = await withApp(args, async ({ page }) => {
    await page.locator('[data-step=exact]').waitFor();
    await settle(page);
    const measured = [];
    for (const pixels of [16, 64, 256]) {
      await page.keyboard.press('Control+Home');
      await cell(page, 0).waitFor();
      await page.waitForTimeout(500);
      const { intervals, blank } = await scrollFrames(page, pixels, quick ? 60 : 300);
      measured.push({
        'pixels a frame': pixels,
        'median frame, ms': median(intervals),
        '95th percentile, ms': intervals.toSorted((a, b) => a - b)[Math.floor(0.95 * intervals.length)],
        'late frames, %': (100 * intervals.filter((ms) => ms > LATE_FRAME_MS).length) / intervals.length,
        'frames with unread bytes, %': (100 * blank) / intervals.length,
      });
    }
    return measured;
  });
  return {
    title: `Scrolling the hex grid of ${hasShared ? 'linux-bch8' : 'the sample'}`,
    rows,
    notes: ['The virtual display has no GPU, so the cores also draw. 16.7 ms is 60 frames a second.'],
  };
}

async function run(context: SuiteContext): Promise<Table[]> {
  const { folder, quick, log } = context;
  const { config } = writeChip(folder);
  const mebibytes = quick ? 64 : 512;

  log(`edits on ${mebibytes} MiB`);
  const dense = writeDump(join(folder, 'dense.bin'), mebibytes * MiB);
  const denseEdits = await withApp([dense, '-c', config], async ({ page }) => {
    await page.locator('[data-step=exact]').waitFor();
    await settle(page);
    return editRows(page, `${mebibytes} MiB`, 'exact', quick ? 3 : 9);
  });

  log('64 GiB');
  const sparse = writeDump(join(folder, 'sparse.bin'), 16 * MiB, HUGE_PAGES);
  const huge = await withApp(['-c', config], (running) => measureHuge(running, sparse, context));
  const started = Date.now();
  const coldMs = await withApp(
    [sparse],
    async ({ page }) => (await timeWhenShown(page, FIRST_BYTE)) - started,
  );

  log('scrolling');
  const against = (measure: string, value: number, target?: number) => ({
    measure,
    value,
    target,
    met: target && value <= target,
  });
  return [
    {
      title: 'From an edit to its counts on screen',
      rows: [...denseEdits, ...huge.edits],
      notes: [
        `BCH-8 in 2048+64 pages with few flips; medians. Targets: ${TARGETS.view} ms, ${TARGETS.estimate} ms, and about ${TARGETS.exact} ms for 512 MiB.`,
      ],
    },
    {
      title: 'A sparse dump of 64 GiB in the window',
      rows: [
        against('first page after Open, ms', huge.firstPageMs, TARGETS.firstPage),
        against('first page after starting the app with no config, ms', coldMs),
        against('last page after Ctrl+End, ms', huge.lastPageMs),
        against('peak memory of all processes while scanning and editing, MB', huge.peakMB, TARGETS.memoryMB),
      ],
      notes: ['On Linux, memory leaves out the pages of mapped files.'],
    },
    await scrollingTable(context),
  ];
}

export default {
  description: 'edits, large dumps and scrolling in the real window',
  run: (context) => withDisplay(() => run(context)),
} satisfies Suite;
