import { editConfig } from '../state/document';
import { withBlockMarked, withPartitionChanged } from './changes';

export function markBlock(block: number, verdict: 'bad' | 'good' | undefined) {
  editConfig((config) => withBlockMarked(config, block, verdict));
}

export function resizePartition(name: string, startBlock: number, endBlock: number) {
  editConfig((config) => withPartitionChanged(config, name, { startBlock, endBlock }));
}
