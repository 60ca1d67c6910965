import { didYouMean } from '../../../core/config/nearest';
import { InputError } from '../../../core/errors';
import { findPreset, PRESETS, type PresetInfo } from '../../../presets';
import { examples, JSON_FLAG } from '../options';
import type { DefineCommand } from '../program';
import type { Terminal } from '../terminal/terminal';
import type { Span } from '../terminal/text';

const EXAMPLES = examples({ 'All presets': 'list', 'The modes and variants of one': 'list qcom_nandc' });

const STANDINGS: Readonly<Record<PresetInfo['standing'], { label: Span; meaning: string }>> = {
  checked: { label: ['green', 'checked'], meaning: 'reproduced on bytes that others wrote' },
  'partly-checked': { label: ['green', 'partly checked'], meaning: 'checked in some of its modes' },
  described: { label: ['yellow', 'described'], meaning: 'only written from a description' },
  'positions-only': {
    label: ['yellow', 'positions only'],
    meaning: 'its code is not known, and is fitted on the dump',
  },
};

function showAll(terminal: Terminal): void {
  const ofKind = (wanted: PresetInfo['kind']) => PRESETS.filter(({ kind }) => kind === wanted);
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
  const used = Object.entries(STANDINGS).filter(([key]) => PRESETS.some(({ standing }) => standing === key));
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

export const define: DefineCommand = (command, { terminal }) => {
  command
    .description('show the presets, and how well each is checked')
    .argument('[PRESET]', 'tell more about this one')
    .option(...JSON_FLAG)
    .addHelpText('after', EXAMPLES)
    .action((name?: string) => {
      const preset = name === undefined ? undefined : findPreset(name);
      if (name !== undefined && !preset) {
        throw new InputError(
          `There is no preset "${name}".${didYouMean(
            name,
            PRESETS.map((each) => each.name),
          )}`,
        );
      }
      terminal.result({ presets: preset ? [preset] : PRESETS }, () =>
        preset ? showOne(terminal, preset) : showAll(terminal),
      );
    });
};
