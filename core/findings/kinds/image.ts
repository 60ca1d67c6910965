/** Raw images that are written for a chip. */
import { countOf, formatBlockRuns } from '../../figures';
import { kind } from '../kind';

export const IMAGE_KINDS = {
  'encoded-as-exported': kind<{ withSpare: boolean }>({
    severity: 'note',
    say: ({ withSpare }, { file, partition }) =>
      `${file} is encoded as the report beside it describes it: ${withSpare ? 'with' : 'without'} spare bytes` +
      (partition === undefined ? '.' : `, for partition "${partition}" alone.`),
  }),

  'marked-bad': kind<{ blocks: number[]; skipped: boolean }>({
    severity: 'note',
    say: ({ blocks, skipped }) =>
      `The image marks ${blocks.length === 1 ? 'block' : 'blocks'} ${formatBlockRuns(blocks)} as bad` +
      `${skipped ? ', and has no data there' : ''}. Program it raw, with every block at its own offset.`,
  }),

  'encoded-failures': kind<{ failed: number }>({
    severity: 'warning',
    say: ({ failed }, { file }) =>
      `${file} was exported with ${countOf(failed, 'uncorrectable codeword')}. Under new parity, their bytes look sound.`,
  }),
};
