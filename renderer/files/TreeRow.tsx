import { ChevronDown, ChevronRight, File, FileCog, FileSymlink, Folder, HardDrive } from 'lucide-react';
import { memo, type MouseEvent } from 'react';
import { Badge } from '../ui';
import { formatSize, visibleText } from '../ui/format';
import { isUnsound, type Row, type TreeNode } from './tree';
import { stateOf, VerdictMark } from './verdicts';
import { setOpen } from './view';

export const ROW_HEIGHT = 22;
const INDENT = 12;

const ICONS = {
  dir: Folder,
  file: File,
  symlink: FileSymlink,
  char: FileCog,
  block: FileCog,
  fifo: FileCog,
  socket: FileCog,
};

export const idOf = ({ at }: TreeNode) => `entry-${at.fileSystem}-${at.entry}`;

interface Props {
  row: Row;
  index: number;
  /** A root's file system. */
  type?: string;
  isCurrent: boolean;
  isSelected: boolean;
  onPick: (index: number, event: MouseEvent) => void;
}

export const TreeRow = memo(function TreeRow({ row, index, type, isCurrent, isSelected, onPick }: Props) {
  const { node, position, siblings, isOpen } = row;
  const { entry, name, depth, versions, holds } = node;
  const Icon = depth === 0 ? HardDrive : ICONS[entry.type];
  const Chevron = isOpen ? ChevronDown : ChevronRight;
  const note = type ?? stateOf(entry) ?? (versions.length > 1 && `${versions.length} versions`);
  return (
    <div
      id={idOf(node)}
      className="tree-row"
      role="treeitem"
      aria-level={depth + 1}
      aria-posinset={position}
      aria-setsize={siblings}
      aria-expanded={isOpen}
      aria-selected={isSelected}
      data-current={isCurrent || undefined}
      data-state={entry.state}
      style={{ top: index * ROW_HEIGHT, height: ROW_HEIGHT, paddingLeft: 4 + depth * INDENT }}
      onClick={(event) => onPick(index, event)}
    >
      <span
        className="tree-fold"
        onClick={(event) => {
          if (isOpen === undefined) return;
          event.stopPropagation();
          setOpen(node, !isOpen);
        }}
      >
        {isOpen !== undefined && <Chevron aria-hidden />}
      </span>
      <Icon aria-hidden className="muted" />
      <bdi className="tree-name truncate" title={depth === 0 ? name : entry.path}>
        {visibleText(name)}
      </bdi>{' '}
      {note && <Badge>{note}</Badge>}{' '}
      <span className="tree-size muted small">{entry.type === 'file' && formatSize(entry.size)}</span>{' '}
      {holds && !isUnsound(entry) ? (
        <VerdictMark verdict={holds} label={`holds ${holds} files`} />
      ) : (
        <VerdictMark verdict={entry.verdict} />
      )}
    </div>
  );
});
