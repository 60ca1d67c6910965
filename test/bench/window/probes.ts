/** Stopwatches that run inside the window, so that the driver's own delays do not count. */
import { existsSync, readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import type { RunningApp } from '../../e2e/support/launch';

const STEPS = ['view', 'estimate', 'exact'] as const;
export type Step = (typeof STEPS)[number];

/** The loader wraps named functions in a helper, which the page lacks. */
export const admitProbes = (page: Page) => page.evaluate('globalThis.__name = (value) => value');

/** Milliseconds from the input event of `edit` to the frame that shows each step, or a later one, up to `last`. */
export async function timeEdit(page: Page, last: Step, edit: () => Promise<unknown>) {
  const watch = await page.evaluateHandle(
    (steps) => ({
      done: new Promise<Record<Step, number>>((resolve) => {
        const status = document.querySelector<HTMLElement>('[role=status]')!;
        const times = {} as Record<Step, number>;
        const listening = new AbortController();
        let [start, reached] = [0, 0];
        const observer = new MutationObserver(() => {
          const shown = ['view', 'estimate', 'exact'].indexOf(status.dataset.step!) + 1;
          const fresh = steps.slice(reached, shown);
          reached = Math.max(reached, shown);
          // A new ResizeObserver is called last before the next paint, and a task that it queues runs after that.
          const beforePaint = new ResizeObserver(() => {
            beforePaint.disconnect();
            setTimeout(() => {
              for (const step of fresh) times[step] = performance.now() - start;
              if (!steps.every((step) => step in times)) return;
              observer.disconnect();
              resolve(times);
            });
          });
          beforePaint.observe(status);
        });
        const begin = ({ timeStamp }: Event) => {
          start = timeStamp;
          listening.abort();
          observer.observe(status, { attributeFilter: ['data-step'] });
        };
        for (const type of ['keydown', 'input'])
          addEventListener(type, begin, { capture: true, signal: listening.signal });
      }),
    }),
    STEPS.slice(0, STEPS.indexOf(last) + 1),
  );
  await edit();
  return watch.evaluate(({ done }) => done);
}

/** The clock time of the first frame in which `selector` has text. */
export function timeWhenShown(page: Page, selector: string): Promise<number> {
  return page.evaluate(async (selector) => {
    while (!document.querySelector(selector)?.textContent) await new Promise(requestAnimationFrame);
    await new Promise((resolve) => setTimeout(resolve));
    return Date.now();
  }, selector);
}

/** Scrolls the grid once a frame. Gives the times between frames, and how many showed a byte not yet read. */
export function scrollFrames(page: Page, pixelsPerFrame: number, frames: number, scroller = '[role=grid]') {
  return page.evaluate(
    async ([pixels, count, selector]) => {
      const grid = document.querySelector(selector)!;
      const { left, bottom } = grid.getBoundingClientRect();
      const intervals: number[] = [];
      let [before, blank] = [await new Promise(requestAnimationFrame), 0];
      while (intervals.length < count) {
        const lowest = document.elementFromPoint(left + 70, bottom - 8);
        if (!lowest?.closest('[role=row]') || !lowest.textContent) blank++;
        grid.scrollBy(0, pixels);
        const now = await new Promise(requestAnimationFrame);
        intervals.push(now - before);
        before = now;
      }
      if (grid.scrollTop === 0) throw new Error(`${selector} did not scroll`);
      return { intervals, blank };
    },
    [pixelsPerFrame, frames, scroller] as const,
  );
}

/** Of all the app's processes, in MB. On Linux, pages of mapped files are left out. */
export async function memoryInUse({ app }: RunningApp): Promise<number> {
  const processes = await app.evaluate(({ app }) => app.getAppMetrics());
  const kibibytes = processes.map(({ pid, memory }) => {
    if (!existsSync(`/proc/${pid}/status`)) return memory.workingSetSize;
    const lines = readFileSync(`/proc/${pid}/status`, 'utf8').matchAll(/^Rss(?:Anon|Shmem):\s*(\d+)/gm);
    return [...lines].reduce((sum, [, size]) => sum + Number(size), 0);
  });
  return (kibibytes.reduce((sum, size) => sum + size) * 1024) / 1e6;
}
