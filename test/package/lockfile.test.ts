import { expect, it } from 'vitest';
import lockfile from '../../package-lock.json';
import manifest from '../../package.json';

it("the lockfile names no registry, so that each user's own is asked", () => {
  const located = Object.entries(lockfile.packages).filter(([, entry]) => 'resolved' in entry);
  expect(located.map(([path]) => path)).toEqual([]);
});

it('the lockfile has what package.json asks for', () => {
  const { version, dependencies, optionalDependencies, devDependencies } = manifest;
  expect(lockfile.packages['']).toMatchObject({
    version,
    dependencies,
    optionalDependencies,
    devDependencies,
  });
});

// npm marks it again whenever Electron's version changes. Remove the line: set-up runs that script when it is needed.
it('the lockfile hides the install script of Electron, whose download an install from git must do without', () => {
  expect(lockfile.packages['node_modules/electron']).not.toHaveProperty('hasInstallScript');
});

it("Electron's installer runs on the oldest Node that package.json allows", () => {
  const oldest = ({ engines }) => engines.node.replace(/^>= ?/, '');
  const versions = ['', 'node_modules/electron', 'node_modules/@electron/get'].map((path) =>
    oldest(lockfile.packages[path]),
  );
  expect(versions.toSorted(new Intl.Collator('en', { numeric: true }).compare).at(-1)).toBe(oldest(manifest));
});
