import { InputError } from '../../../core/errors';
import {
  identifyChip,
  identifyChipHex,
  MAX_CHIP_RECORD_BYTES,
  type ChipIdentity,
} from '../../../core/formats/chip';
import type { Config } from '../../../core/layout/model';
import { resolvePreset } from '../../../presets';
import {
  adviseEcc,
  describeNeed,
  weakerThanNeeded,
  type Advice,
  type EccNeed,
} from '../../../presets/advisor';
import { readAtMost } from '../../engine/config-file';
import { loadWholeConfig, presetParameters } from '../inputs/config';
import { addPresetOptions, examples, JSON_FLAG, type PresetOptions } from '../options';
import type { DefineCommand } from '../program';
import type { Terminal } from '../terminal/terminal';
import { showAdvice, showChip } from '../views/chip';

interface Options extends PresetOptions {
  readonly id?: string[];
  readonly config?: string;
}

const EXAMPLES = examples({
  'A parameter page, as binary or hex': 'chip onfi.bin',
  'READ ID bytes': 'chip --id "2c da 90 95 06"',
  'Which modes of a controller suit the chip': 'chip onfi.bin -c qcom_nandc',
});

async function identify(file: string | undefined, id: string[] | undefined): Promise<ChipIdentity> {
  if ((file === undefined) === (id === undefined)) {
    throw new InputError('Give either a FILE or --id HEX. See "nandscope chip --help".');
  }
  const record = file === undefined ? undefined : await readAtMost(file, MAX_CHIP_RECORD_BYTES);
  try {
    return record ? identifyChip(record) : identifyChipHex(id?.join(' ') ?? '');
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file ?? '--id'}: ${error.message}`) : error;
  }
}

function warnIfWeak({ layouts }: Config, need: EccNeed, terminal: Terminal): void {
  for (const layout of layouts) {
    const weakness = weakerThanNeeded(layout, need);
    if (weakness) terminal.remark({ code: 'preset', message: `Layout "${layout.name}": ${weakness}` });
  }
}

/** Checks a whole config against the chip's need. For a controller, it weighs every mode. */
async function advise(
  chip: ChipIdentity,
  options: Options & { config: string },
  terminal: Terminal,
): Promise<Advice | undefined> {
  const { strength, step } = chip.ecc;
  const need = strength && step ? { strength, step } : undefined;
  if (!need)
    terminal.remark(
      { code: 'preset', message: 'The record does not say how much ECC the chip needs.' },
      'note',
    );

  const whole = await loadWholeConfig(options, terminal);
  if (whole) {
    if (need) warnIfWeak(whole.config, need, terminal);
    return undefined;
  }
  const ofChip = {
    page: chip.pagesize ?? undefined,
    oob: chip.oobsize ?? undefined,
    busWidth: chip.busWidth ?? undefined,
  };
  const parameters = presetParameters({ ...ofChip, ...options });
  const advice = adviseEcc(options.config, parameters, need);
  if (need && !advice.weakest) {
    const message = `No mode of ${options.config} that fits this chip corrects ${describeNeed(need)}.`;
    terminal.remark({ code: 'preset', message });
  } else if (need && options.ecc) {
    warnIfWeak(resolvePreset(options.config, parameters), need, terminal);
  }
  return advice;
}

export const define: DefineCommand = (command, { terminal }) => {
  command
    .description('read a parameter page or READ ID bytes, and advise on the ECC')
    .argument('[FILE]', 'an ONFI, JEDEC or SPI NAND parameter page, or READ ID bytes')
    .option('--id <HEX...>', 'the same, typed as hex')
    .option('-c, --config <CONFIG>', "weigh a controller's modes, or a config, against the chip's need")
    .option(...JSON_FLAG)
    .addHelpText('after', EXAMPLES);

  addPresetOptions(command).action(async (file: string | undefined, options: Options) => {
    const chip = await identify(file, options.id);
    const { config } = options;
    const advice = config === undefined ? undefined : await advise(chip, { ...options, config }, terminal);
    terminal.result({ ...chip, advice }, () => {
      showChip(terminal, chip);
      if (config && advice) showAdvice(terminal, config, advice);
    });
  });
};
