import { sentenceOf } from '../../../core/findings';
import type { ChipIdentity } from '../../../core/formats/chip';
import { chipFacts } from '../../../core/results/chip-facts';
import type { Advice, AdvisedSetting } from '../../../presets/advisor';
import type { Terminal } from '../terminal/terminal';
import type { Span } from '../terminal/text';

export function showChip(terminal: Terminal, chip: ChipIdentity): void {
  terminal.table(chipFacts(chip).map(([label, fact]) => [['dim', label], fact]));
  for (const note of chip.findings) terminal.paragraph(['cyan', 'note: '], sentenceOf(note));
}

function judgement({ fits, strongEnough }: AdvisedSetting): Span {
  if (!fits) return ['dim', 'does not fit'];
  if (strongEnough === false) return ['yellow', 'too weak'];
  return ['green', strongEnough ? 'meets the need' : 'fits'];
}

export function showAdvice(terminal: Terminal, preset: string, advice: Advice): void {
  const picks = Object.entries({
    'weakest that meets the need': advice.weakest,
    'strongest that fits': advice.strongest,
    "the driver's choice": advice.usual,
  });
  const roles = ({ name }: AdvisedSetting) =>
    picks.filter(([, pick]) => pick?.name === name).map(([role]) => role);
  terminal.line();
  terminal.table(
    advice.settings.map((setting) => [
      ['bold', setting.name],
      String(setting.leastOob),
      judgement(setting),
      roles(setting).join('; '),
    ]),
    [`${preset} --ecc`, 'OOB needed', '', ''],
  );
}
