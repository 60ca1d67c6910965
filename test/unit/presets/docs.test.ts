import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { expect, it } from 'vitest';
import { PRESETS } from '../../../presets';

const PAGE = fileURLToPath(new URL('../../../docs/presets.md', import.meta.url));
const CATALOGUE = /(?<=<!-- From here on.*-->\n)[^]*/;

const table = (head: string[], rows: string[][]) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const standingOf = ({ standing }) => standing.replace('-', ' ');

function catalogue(): string {
  const [controllers, devices] = ['controller', 'device'].map((of) =>
    PRESETS.filter(({ kind }) => kind === of),
  );
  const details = controllers.flatMap(({ name, summary, basis, ecc, variants }) => [
    `### ${name}`,
    `${summary} ${basis}`,
    `\`--ecc\`: ${ecc}.`,
    variants.map((variant) => `- \`--variant ${variant.name}\`: ${variant.summary}`).join('\n'),
  ]);
  return [
    '## Controllers',
    table(
      ['Preset', 'For', 'Standing'],
      controllers.map((preset) => [
        `[\`${preset.name}\`](#${preset.name})`,
        preset.title,
        standingOf(preset),
      ]),
    ),
    ...details,
    '## Devices',
    "Each is a whole config, with partitions. It means what [nandtool](nandtool.md)'s config of that name means.",
    table(
      ['Preset', 'For', 'Standing'],
      devices.map((preset) => [`\`${preset.name}\``, preset.summary, standingOf(preset)]),
    ),
  ].join('\n\n');
}

it('docs/presets.md lists what "nandscope list" does', async () => {
  const page = readFileSync(PAGE, 'utf8');
  expect(page).toMatch(CATALOGUE);
  const current = page.replace(CATALOGUE, () => `\n${catalogue()}`);
  await expect(await format(current, { parser: 'markdown' })).toMatchFileSnapshot(PAGE);
});
