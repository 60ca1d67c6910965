/** What a scene works with. Every picture shows the generated sample, so that it can be made anywhere. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { generateSample } from '../../core/sample';
import { launchApp, type RunningApp } from '../e2e/support/launch';
import { resizeWindow, setTheme } from '../e2e/support/window';

const SETTLE_MS = 600;

/** The default export of each file in `scenes/`. */
export type Scene = (studio: Studio) => Promise<void>;

export class Studio {
  private running?: RunningApp;

  /** Inputs go to `folder`, which is removed afterwards, and pictures to `album`. */
  constructor(
    readonly folder: string,
    private readonly album: string,
  ) {
    mkdirSync(album, { recursive: true });
  }

  /** Gives the file's path. `alter` may damage the bytes first. */
  writeSample(alter?: (raw: Uint8Array) => void): string {
    const [path, raw] = [join(this.folder, 'sample.bin'), generateSample()];
    alter?.(raw);
    writeFileSync(path, raw);
    return path;
  }

  /** Starts the app in the light theme, in place of the one before. */
  async open(args: string[], [width, height] = [1280, 720]): Promise<RunningApp> {
    await this.close();
    // Grey text edges look right at any scale, and compress better.
    this.running = await launchApp(['--disable-lcd-text', ...args], { cwd: this.folder });
    await resizeWindow(this.running, width, height);
    await setTheme(this.running.page, 'light');
    return this.running;
  }

  /** Writes NAME.png, of the window or a part of it, once no count is under way. */
  async capture(name: string, subject: Page | Locator) {
    const page = 'page' in subject ? subject.page() : subject;
    await page.locator('[role=status][aria-busy=true]').waitFor({ state: 'detached' });
    await page.waitForTimeout(SETTLE_MS);
    const path = join(this.album, `${name}.png`);
    await subject.screenshot({ path, animations: 'disabled' });
    // A palette makes the file a third of the size. Without pngquant it stays as it is.
    spawnSync('pngquant', ['--force', '--nofs', '--strip', '--output', path, path]);
    console.log(path);
  }

  async close() {
    await this.running?.close();
    this.running = undefined;
  }
}
