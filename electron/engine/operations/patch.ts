import { InputError } from '../../../core/errors';
import type { Variable } from '../../../core/image';
import type { Replacement } from '../../../core/results/image';
import { formOf } from '../form';
import { blocks, path, toggle } from '../options/kinds';
import type { Option } from '../options/option';
import { BAD_BLOCKS, FORCE, RAW_IMAGE } from '../options/output';
import { FOLLOW_REPORT } from '../options/provenance';
import { resolvePath } from '../paths';
import { inspectFile } from '../source/file';
import { defineOperation } from './operation';

/** Splits at the first "=", since a value may hold more. */
const splitPair = (word: string) => /^([^=]+)=(.*)$/s.exec(word)?.slice(1);

const REPLACE: Option<readonly Replacement[]> = {
  schema: ({ z, name, path }) => z.array(z.strictObject({ name, file: path })),
  use: 'read',
  pathsOf: (replacements) => replacements.map(({ file }) => file),
  flag: {
    usage: '--replace <NAME=FILE>',
    help: 'new content for a partition or a UBI volume; may be repeated',
    expects: 'a name and a file, as in kernel=uImage or ubi/rootfs=root.squashfs',
    read(word, earlier = []) {
      const [name, file] = splitPair(word) ?? [];
      return file ? [...earlier, { name, file }] : undefined;
    },
    write: (replacements) => replacements.map(({ name, file }) => `${name}=${file}`),
  },
};

const SET_ENV: Option<readonly Variable[]> = {
  schema: ({ z, name }) =>
    z.array(z.strictObject({ name: name.regex(/^[^=\0]+$/), value: name.regex(/^[^\0]*$/) })),
  flag: {
    usage: '--set-env <NAME=VALUE>',
    help: "set a variable in U-Boot's environment, or with no value remove it; may be repeated",
    expects: 'a name and a value, as in bootdelay=3',
    read(word, earlier = []) {
      const pair = splitPair(word);
      return pair && [...earlier, { name: pair[0], value: pair[1] }];
    },
    write: (variables) => variables.map(({ name, value }) => `${name}=${value}`),
  },
};

/** Writes the dump again with new content, or for another chip. */
export default defineOperation({
  reads: 'workspace',
  options: {
    replace: REPLACE,
    setEnv: SET_ENV,
    target: path(
      'read',
      '--target <DUMP>',
      'lay the result round the bad blocks of the chip that this was read from',
    ),
    targetBad: blocks('--target-bad <BLOCKS>', 'bad blocks of the new chip, besides or instead of its dump'),
    output: RAW_IMAGE,
    badBlocks: BAD_BLOCKS,
    withSpare: toggle('--with-spare', "a partition's FILE has each page's spare bytes after it"),
    report: FOLLOW_REPORT,
    force: FORCE,
  },
  async run({ dump, replace = [], setEnv = [], target, targetBad, ...request }, context) {
    const isForNewChip = target !== undefined || targetBad !== undefined;
    if (replace.length + setEnv.length === 0 && !isForNewChip) {
      throw new InputError('Nothing is to be changed. Use --replace, --set-env or --target.');
    }
    const { patch } = await import('../jobs/image/patch');
    const replacements = replace.map(({ name, file }) => ({
      name,
      file: inspectFile(resolvePath(file, 'read'), file),
    }));
    const { geometry } = request.config.layouts[0];
    const newChip = {
      dump:
        target === undefined
          ? undefined
          : await context.prepare({ ...formOf(dump), paths: [target], geometry }),
      bad: targetBad ?? [],
    };
    return context.job(dump.size, (job) =>
      patch(job, dump, { ...request, replacements, variables: setEnv }, isForNewChip ? newChip : undefined),
    );
  },
});
