/** Steps around the panels, dialogs and menus. */
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { generateSample } from '../../../core/sample';
import type { Command } from '../../../electron/protocol';
import type { RunningApp } from './launch';
import { button } from './window';

export const sha256 = (path: string) => createHash('sha256').update(readFileSync(path)).digest('hex');

export function writeInto(folder: string, name: string, content: Uint8Array | string) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const writeSample = (folder: string, name = 'sample.bin') => writeInto(folder, name, generateSample());

export const presetList = (page: Page) => page.getByRole('list', { name: 'Presets' });

export const preset = (page: Page, name: string) =>
  presetList(page).getByRole('button', { name: new RegExp(`^${name} `) });

export const detectPanel = (page: Page) => page.getByRole('region', { name: 'Detect panel' });

export const jobCard = (page: Page) => page.getByRole('region', { name: / job$/ });

/** Waits until the item is enabled, as a person would. */
export async function pickMenuItem({ app }: RunningApp, id: Command | `theme-${string}`) {
  const click = () =>
    app.evaluate(({ Menu }, id) => {
      const item = Menu.getApplicationMenu()?.getMenuItemById(id);
      if (item?.enabled) item.click();
      return item?.enabled;
    }, id);
  await expect.poll(click).toBe(true);
}

/** Makes native message boxes answer with this button. The function that it returns tells what they asked. */
export async function answerPrompts({ app }: RunningApp, label: string) {
  const asked = await app.evaluateHandle(({ dialog }, label) => {
    const messages: string[] = [];
    dialog.showMessageBox = async (...args) => {
      const { message, buttons } = args.at(-1);
      messages.push(message);
      return { response: buttons.indexOf(label), checkboxChecked: false };
    };
    return messages;
  }, label);
  return () => asked.jsonValue();
}

/** Drops real files, as a file manager would. */
export async function dropFiles(page: Page, ...files: string[]) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  await session.detach();
}

/** Presses Export, and waits for the job to end with `verdict`. */
export async function exportTo(running: RunningApp, folder: string, verdict = 'finished') {
  const { page } = running;
  if (await jobCard(page).isVisible()) await button(jobCard(page), 'Dismiss').click();
  await running.answerDialog(folder);
  await button(page, 'Export').click();
  await expect(jobCard(page).getByRole('heading')).toHaveText(`Export ${verdict}`);
}
