import { cpSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, it } from 'vitest';
import { ROOT } from '../../build/paths';
import { bareMachine } from './installing';
import { expectLibraryExamples } from './library';
import { expectSampleFiles, mustRun } from './support';

const NOT_SOURCE = /^(\.git|\.cache|node_modules|dist|release|test-results)$|\/generated$/;
const AUTHOR = [
  '-c',
  'user.name=test',
  '-c',
  'user.email=test@example.invalid',
  '-c',
  'commit.gpgsign=false',
];

describe.skipIf(process.platform === 'win32')('an install from a git URL', () => {
  const { folder, env, install } = bareMachine();
  const cwd = join(folder, 'repository');

  beforeAll(() => {
    cpSync(ROOT, cwd, { recursive: true, filter: (path) => !NOT_SOURCE.test(relative(ROOT, path)) });
    for (const args of [['init'], ['add', '.'], [...AUTHOR, 'commit', '-m', 'Snapshot']])
      mustRun('git', args, { cwd });
  });

  it("into a project builds itself, extracts the sample's files, and serves as a library", () => {
    install('project', `git+${pathToFileURL(cwd)}`);
    expectSampleFiles(join(folder, 'project/node_modules/.bin/nandscope'), folder, env);
    expectLibraryExamples(join(folder, 'project'), 1);
  });

  it('does the same globally', () => {
    install('global', '--global', `git+${pathToFileURL(cwd)}`);
    expectSampleFiles(join(folder, 'global/bin/nandscope'), folder, env);
  });
});
