import { sentenceOf } from '../../../core/findings';
import identifyChip from '../../engine/operations/identify-chip';
import { defineCommand } from '../command';
import { showAdvice, showChip } from '../views/chip';

export default defineCommand(identifyChip, {
  summary: 'read a parameter page or READ ID bytes, and advise on the ECC',
  examples: {
    'A parameter page, as binary or hex': 'chip onfi.bin',
    'READ ID bytes': 'chip --id "2c da 90 95 06"',
    'Which modes of a controller suit the chip': 'chip onfi.bin -c qcom_nandc',
  },
  instant: true,
  // What was found in the record stands with its values, as `notes`, and not among the warnings.
  show: (chip, { config }, { terminal }) =>
    terminal.result(
      { ...chip, findings: undefined, notes: chip.findings.map((note) => sentenceOf(note)) },
      () => {
        showChip(terminal, chip);
        if (typeof config === 'string' && chip.advice) showAdvice(terminal, config, chip.advice);
      },
    ),
});
