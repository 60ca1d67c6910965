import { editConfig } from '../state/document';
import { withBlockMarked } from './changes';

export function markBlock(block: number, verdict: 'bad' | 'good' | undefined) {
  editConfig((config) => withBlockMarked(config, block, verdict));
}
