import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withDisplay } from '../../e2e/support/display';
import { fileSearch, fileTree } from '../../e2e/support/files';
import { launchApp } from '../../e2e/support/launch';
import { showStage } from '../../e2e/support/window';
import { median, type Suite, type SuiteContext } from '../harness';
import { scrollFrames } from '../window/probes';

const FILES_PER_FOLDER = 500;

function writeImage(folder: string, count: number): string {
  const [tree, image] = [join(folder, 'tree'), join(folder, 'image.squashfs')];
  for (let i = 0; i < count; i++) {
    const own = join(tree, `folder${Math.floor(i / FILES_PER_FOLDER)}`);
    if (i % FILES_PER_FOLDER === 0) mkdirSync(own, { recursive: true });
    writeFileSync(join(own, `file${i}`), String(i));
  }
  execFileSync('mksquashfs', [tree, image, '-quiet', '-no-progress']);
  return image;
}

async function run({ folder, quick }: SuiteContext) {
  const count = quick ? 10_000 : 100_000;
  const running = await launchApp([writeImage(folder, count)]);
  const { page } = running;
  try {
    page.setDefaultTimeout(120_000);
    await page.getByRole('status').waitFor();
    const start = Date.now();
    await showStage(page, 'Files');
    await fileTree(page).waitFor();
    const notes = [`The tree showed ${Date.now() - start} ms after the click on Files.`];
    // A search that matches everything opens every folder.
    await fileSearch(page).fill('file');
    await page.waitForTimeout(2000);
    const rows = [];
    for (const pixels of [16, 64, 256]) {
      const { intervals } = await scrollFrames(page, pixels, quick ? 60 : 300, '[role=tree]');
      rows.push({
        'pixels a frame': pixels,
        'median frame, ms': median(intervals),
        '95th percentile, ms': intervals.toSorted((a, b) => a - b)[Math.floor(0.95 * intervals.length)],
        met: median(intervals) < 17.5,
      });
    }
    return [{ title: `Scrolling a tree of ${count} files`, rows, notes }];
  } finally {
    await running.close();
  }
}

export default {
  description: 'the file tree in the real window, with every folder open',
  run: (context) => withDisplay(() => run(context)),
} satisfies Suite;
