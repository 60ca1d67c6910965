import { partsOfPath } from '../../../../core/files';
import { staysInTree, type TreeNames, withSuffix } from '../../output/tree-names';
import type { EntryFacts, SurveyedSystem } from '../../worker/files/types';

export const TREE_OF_STATE = { live: 'files', deleted: 'deleted', earlier: 'earlier' } as const;

/** Null for what is only recorded: device nodes, pipes, sockets, and a link that would lead out of its tree. */
export function nameOfEntry(names: TreeNames, { folder }: SurveyedSystem, entry: EntryFacts): string | null {
  const { type, state, path, target = '', rawTarget, past } = entry;
  const parts = [TREE_OF_STATE[state], ...folder, ...partsOfPath(path)];
  if (type === 'dir') return names.folder(parts);
  if (type !== 'file' && !(type === 'symlink' && !rawTarget && staysInTree(path, target))) return null;
  if (past?.version) parts.push(withSuffix(parts.pop() ?? '', `v${past.version}`));
  return names.file(parts);
}
