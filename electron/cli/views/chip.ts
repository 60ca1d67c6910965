import type { ChipIdentity } from '../../../core/formats/chip';
import { formatCount } from '../../../core/results/format';
import { describeNeed, type Advice, type AdvisedSetting } from '../../../presets/advisor';
import type { Terminal } from '../terminal/terminal';
import type { Span } from '../terminal/text';
import { formatSize } from './figures';

const KINDS: Readonly<Record<ChipIdentity['kind'], string>> = {
  onfi: 'ONFI parameter page',
  jedec: 'JEDEC parameter page',
  'spi-nand': 'SPI NAND parameter page',
  'read-id': 'READ ID',
};

const CRCS: Readonly<Record<ChipIdentity['crc'], string>> = {
  valid: 'CRC valid',
  majority: 'CRC valid after a vote among the copies',
  unchecked: 'no CRC',
};

export function showChip(terminal: Terminal, chip: ChipIdentity): void {
  const { pagesize, oobsize, pagesPerBlock, blocks, ecc, revision } = chip;
  const facts = {
    Record: `${KINDS[chip.kind]}${revision ? `, revision ${revision}` : ''}, ${CRCS[chip.crc]}`,
    Manufacturer: chip.manufacturer,
    Model: chip.model,
    Page: pagesize && `${pagesize} + ${oobsize ?? 'unknown'} bytes`,
    Block: pagesPerBlock && `${pagesPerBlock} pages`,
    Blocks: blocks && formatCount(blocks),
    Capacity: pagesize && pagesPerBlock && blocks && formatSize(pagesize * pagesPerBlock * blocks),
    'Bus width': chip.busWidth && `${chip.busWidth} bits`,
    'Bits per cell': chip.bitsPerCell && String(chip.bitsPerCell),
    'ECC needed': ecc.strength && ecc.step && describeNeed({ strength: ecc.strength, step: ecc.step }),
    'Timing modes': chip.timingModes.join(', '),
  };
  terminal.table(
    Object.entries(facts).flatMap(([label, fact]) => (fact ? [[['dim', label] as const, fact]] : [])),
  );
  for (const note of chip.notes) terminal.paragraph(['cyan', 'note: '], note);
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
