import { InputError } from '../../core/errors';
import { LIMITS } from '../../core/limits';
import { extractFiles } from '../export/actions';
import { useFiles } from '../state/files';
import { formatCount } from '../ui/format';
import { foldersAbove, nodesShown, type TreeNode } from './tree';
import { isNarrowed, useView } from './view';

/** Under a filter, a folder stands for what shows in it. Otherwise it stands for itself, with all that it holds. */
function chosenNodes(): TreeNode[] {
  const view = useView.getState();
  const { forest, filter, name, selected } = view;
  const isInSelectedFolder = (node: TreeNode) => foldersAbove(node).some((folder) => selected.has(folder));
  if (!isNarrowed(view)) return [...selected].filter((node) => !isInSelectedFolder(node));
  const shown = nodesShown(forest, filter, name);
  const isLeaf = (node: TreeNode) => !node.children.some((child) => shown.has(child));
  return [...new Set([...selected, ...[...shown].filter(isInSelectedFolder)])].filter(isLeaf);
}

const holdsPast = ({ entry, children }: TreeNode): boolean =>
  entry.state !== 'live' || children.some(holdsPast);

/** An extraction of only these, so they come with their verdicts and a report. */
export async function saveSelection() {
  const { listing, inputs } = useFiles.getState();
  const nodes = chosenNodes();
  if (!listing || nodes.length === 0) throw new InputError('Select files in the Files stage first.');
  const systemOf = ({ at }: TreeNode) => listing.fileSystems[at.fileSystem];
  const only = [...new Set(nodes.map((node) => systemOf(node).name + node.entry.path))];
  if (only.length > LIMITS.partitions)
    throw new InputError(
      `At most ${formatCount(LIMITS.partitions)} names can be saved at once. Select their folders with no filter, or extract everything.`,
    );
  await extractFiles({
    options: {
      only,
      partitions: [...new Set(nodes.map((node) => systemOf(node).partition))],
      deleted: nodes.some(holdsPast),
      badBlocks: inputs?.badBlocks,
    },
  });
}
