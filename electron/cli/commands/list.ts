import type { PresetInfo } from '../../../presets';
import listPresets from '../../engine/operations/list-presets';
import { defineCommand } from '../command';
import type { Terminal } from '../terminal/terminal';
import type { Span } from '../terminal/text';

const STANDINGS: Readonly<Record<PresetInfo['standing'], { label: Span; meaning: string }>> = {
  checked: { label: ['green', 'checked'], meaning: 'reproduced on bytes that others wrote' },
  'partly-checked': { label: ['green', 'partly checked'], meaning: 'checked in some of its modes' },
  described: { label: ['yellow', 'described'], meaning: 'only written from a description' },
  'positions-only': {
    label: ['yellow', 'positions only'],
    meaning: 'its code is not known, and is fitted on the dump',
  },
};

function showAll(terminal: Terminal, presets: readonly PresetInfo[]): void {
  const ofKind = (wanted: PresetInfo['kind']) => presets.filter(({ kind }) => kind === wanted);
  terminal.table(
    ofKind('controller').map(({ name, title, standing, ecc }) => [
      ['bold', name],
      title,
      STANDINGS[standing].label,
      ecc,
    ]),
    ['Controller', '', 'Standing', '--ecc'],
  );
  terminal.line();
  terminal.table(
    ofKind('device').map(({ name, standing, summary }) => [
      ['bold', name],
      STANDINGS[standing].label,
      summary,
    ]),
    ['Device', 'Standing', ''],
  );
  terminal.line();
  const used = Object.entries(STANDINGS).filter(([key]) => presets.some(({ standing }) => standing === key));
  terminal.table(used.map(([, { label, meaning }]) => [label, ['dim', meaning]]));
  terminal.line();
  terminal.line('Give a name to -c. "nandscope list NAME" tells more about one.');
}

function showOne(
  terminal: Terminal,
  { name, title, summary, ecc, standing, basis, variants }: PresetInfo,
): void {
  terminal.line(['bold', name], `  ${title}  `, STANDINGS[standing].label);
  terminal.paragraph('', summary);
  terminal.paragraph('', basis);
  if (ecc === '') return;
  terminal.line();
  terminal.paragraph(['bold', '--ecc '], ecc);
  for (const variant of variants)
    terminal.paragraph(['bold', `--variant ${variant.name}  `], variant.summary);
}

export default defineCommand(listPresets, {
  summary: 'show the presets, and how well each is checked',
  examples: { 'All presets': 'list', 'The modes and variants of one': 'list qcom_nandc' },
  instant: true,
  show: ({ presets }, { name }, { terminal }) =>
    terminal.result({ presets }, () =>
      name === undefined ? showAll(terminal, presets) : showOne(terminal, presets[0]),
    ),
});
