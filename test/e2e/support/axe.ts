import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import { setTheme } from './window';

export async function expectNoViolations(page: Page) {
  for (const theme of ['light', 'dark'] as const) {
    await setTheme(page, theme);
    const { violations } = await new AxeBuilder({ page })
      // Its usual mode opens a second page, which Electron cannot.
      .setLegacyMode()
      // Thousands of cells take minutes. The rows that are left hold every kind.
      .exclude('[data-page]:not([aria-rowindex="2"], [data-oob])')
      .analyze();
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`),
    );
    expect(found, `in the ${theme} theme`).toEqual([]);
  }
}
