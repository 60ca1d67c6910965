/** The window's frame and its side panels, as a user finds them. */
import { expect, type Locator, type Page } from '@playwright/test';
import type { RunningApp } from './launch';

export const button = (scope: Page | Locator, name: string) =>
  scope.getByRole('button', { name, exact: true });
export const field = (page: Page, label: string) => page.getByLabel(label, { exact: true });
export const hints = (page: Page) => page.getByRole('group', { name: 'Hints' });

export async function resizeWindow({ app, page }: RunningApp, width: number, height: number) {
  await page.waitForLoadState();
  await app.evaluate(
    ({ BrowserWindow }, [w, h]) => {
      const [window] = BrowserWindow.getAllWindows();
      window.setMenuBarVisibility(false);
      window.setContentSize(w, h);
    },
    [width, height],
  );
  await page.waitForFunction(([w, h]) => innerWidth === w && innerHeight === h, [width, height]);
}

/** As the system would: the window follows it unless the user has chosen a theme. */
export async function setTheme(page: Page, theme: 'light' | 'dark') {
  await page.emulateMedia({ colorScheme: theme });
  await expect(page.locator('html')).toHaveAttribute('data-theme', theme);
}

export async function unfoldSection(page: Page, title: string) {
  const section = page.locator('details', { has: page.getByRole('heading', { name: title, exact: true }) });
  if ((await section.getAttribute('open')) === null) await section.locator('summary').click();
}

export async function saveConfigAs({ page, answerDialog }: RunningApp, path: string) {
  await answerDialog(path);
  await page.keyboard.press('Control+Shift+S');
  await expect(page.getByText(`Saved ${path}`)).toBeVisible();
}

export const showStage = (page: Page, name: 'Layout' | 'Chip' | 'Files' | 'Case') =>
  page.getByRole('tab', { name, exact: true }).click();
