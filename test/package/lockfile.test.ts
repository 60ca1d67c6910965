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
