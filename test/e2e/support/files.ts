/** The Files stage, as a user finds it. */
import type { Locator, Page } from '@playwright/test';

export const fileTree = (page: Page) => page.getByRole('tree', { name: 'Files' });
export const preview = (page: Page) => page.getByRole('region', { name: 'Preview panel' });
export const details = (page: Page) => page.getByRole('region', { name: 'Details panel' });
export const fileSearch = (page: Page) => page.getByRole('searchbox', { name: 'Search the files' });

export const entry = (page: Page, name: string) =>
  fileTree(page)
    .getByRole('treeitem')
    .filter({ has: page.getByText(name, { exact: true }) });

export const choice = (scope: Page | Locator, name: string) =>
  scope.getByRole('radio', { name: new RegExp(`^${name}`) });
