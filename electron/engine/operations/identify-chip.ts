import { finding } from '../../../core/findings';
import { InputError } from '../../../core/errors';
import type { ChipIdentity } from '../../../core/formats/chip';
import type { Config } from '../../../core/layout/model';
import type { Advice } from '../../../presets/advisor';
import { readAtMost } from '../config-file';
import { path, texts } from '../options/kinds';
import { CONFIG, PRESET_PARAMETERS } from '../options/opening';
import { valuesIn, withFlag } from '../options/option';
import type { JobOptions } from '../requests';
import type { ConfigSpec } from '../workspace/types';
import { readConfig } from '../workspace/whole-config';
import { defineOperation } from './operation';

async function identify(file: string | undefined, id: readonly string[] | undefined): Promise<ChipIdentity> {
  if ((file === undefined) === (id === undefined)) {
    throw new InputError('Give either a FILE or --id HEX. See "nandscope chip --help".');
  }
  const { identifyChip, identifyChipHex, MAX_CHIP_RECORD_BYTES } = await import('../../../core/formats/chip');
  const record = file === undefined ? undefined : await readAtMost(file, MAX_CHIP_RECORD_BYTES);
  try {
    return record ? identifyChip(record) : identifyChipHex(id?.join(' ') ?? '');
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file ?? '--id'}: ${error.message}`) : error;
  }
}

/** Checks a whole config against the chip's need. For a controller, it weighs every mode. */
async function advise(chip: ChipIdentity, spec: ConfigSpec, job: JobOptions): Promise<Advice | undefined> {
  const { adviseEcc, weakerThanNeeded } = await import('../../../presets/advisor');
  const { resolvePreset } = await import('../../../presets');
  const { strength, step } = chip.ecc;
  const need = strength && step ? { strength, step } : undefined;
  if (!need) job.onFinding?.(finding('unknown-ecc-need', {}));

  function warnIfWeak({ layouts }: Config): undefined {
    for (const layout of layouts) {
      const weakness = need && weakerThanNeeded(layout, need);
      if (weakness) job.onFinding?.(finding('weak-layout', { weakness }, { layout: layout.name }));
    }
  }

  const read = await readConfig(spec, job);
  if (typeof read !== 'string') return warnIfWeak(read.config);
  const ofChip = {
    pageSize: chip.pagesize ?? undefined,
    oobSize: chip.oobsize ?? undefined,
    busWidth: chip.busWidth ?? undefined,
  };
  const parameters = { ...valuesIn(PRESET_PARAMETERS, ofChip), ...valuesIn(PRESET_PARAMETERS, spec) };
  const advice = adviseEcc(read, parameters, need);
  if (need && !advice.weakest) {
    job.onFinding?.(finding('weak-controller', { preset: read, ...need }));
  } else if (need && spec.ecc) {
    warnIfWeak(resolvePreset(read, parameters));
  }
  return advice;
}

/** What a parameter page or READ ID bytes say of a chip, and how a config suits it. */
export default defineOperation({
  reads: 'nothing',
  options: {
    file: path('read', '[FILE]', 'an ONFI, JEDEC or SPI NAND parameter page, or READ ID bytes'),
    id: texts('--id <HEX...>', 'the same, typed as hex'),
    config: withFlag(CONFIG, { help: "weigh a controller's modes, or a config, against the chip's need" }),
    ...PRESET_PARAMETERS,
  },
  async run({ file, id, config, ...parameters }, context) {
    const chip = await identify(file, id);
    return {
      ...chip,
      advice: config === undefined ? undefined : await advise(chip, { ...parameters, config }, context),
    };
  },
});
