import { useVirtualizer } from '@tanstack/react-virtual';
import {
  type KeyboardEvent,
  type MouseEvent,
  useCallback,
  useEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { useShallow } from 'zustand/shallow';
import { useFiles } from '../state/files';
import { EmptyState } from '../ui';
import { newestOf, nodesShown, type Row, rowsOf, type TreeNode } from './tree';
import { idOf, ROW_HEIGHT, TreeRow } from './TreeRow';
import { goTo, isNarrowed, setOpen, useView } from './view';

export const TREE_ID = 'file-tree';

/** Keys that follow each other this quickly spell one name. */
const SPELLING_MS = 700;

/** Unless the user says otherwise, a filter opens every folder, and without one only the roots are open. */
function useRows(): Row[] {
  const { forest, filter, name, opened } = useView(
    useShallow(({ forest, filter, name, opened }) => ({ forest, filter, name, opened })),
  );
  const shown = useMemo(() => nodesShown(forest, filter, name), [forest, filter, name]);
  const opensAll = isNarrowed({ filter, name });
  return useMemo(
    () => rowsOf(forest, shown, (node) => opened.get(node) ?? (opensAll || node.depth === 0)),
    [forest, shown, opened, opensAll],
  );
}

function indexIn(rows: readonly Row[], node?: TreeNode): number {
  const own = rows.findIndex((row) => row.node === node);
  return own < 0 && node ? rows.findIndex((row) => row.node === newestOf(node)) : own;
}

/** Shift selects all rows from the last plain pick on. Ctrl adds or drops one by a click, and only moves by a key. */
function usePicking(rows: readonly Row[]) {
  const anchor = useRef<TreeNode>(undefined);
  return useCallback(
    (index: number, how: 'only' | 'span' | 'toggle' | 'move') => {
      const { node } = rows[index];
      const { current, selected } = useView.getState();
      if (how === 'span') {
        const from = indexIn(rows, anchor.current && selected.has(anchor.current) ? anchor.current : current);
        const [first, last] = [from < 0 ? index : from, index].sort((a, b) => a - b);
        anchor.current = rows[from < 0 ? index : from].node;
        return goTo(
          node,
          rows.slice(first, last + 1).map((row) => row.node),
        );
      }
      anchor.current = node;
      if (how === 'toggle')
        goTo(node, selected.has(node) ? [...selected].filter((each) => each !== node) : [...selected, node]);
      else goTo(node, how === 'move' ? selected : [node]);
    },
    [rows],
  );
}

export function FileTree() {
  const rows = useRows();
  const [current, selected] = [useView((view) => view.current), useView((view) => view.selected)];
  const narrowing = useView(({ filter, name }) => `${filter} ${name}`);
  const fileSystems = useFiles(({ listing }) => listing?.fileSystems);
  const [scroller, setScroller] = useState<HTMLElement | null>(null);
  const here = useMemo(() => indexIn(rows, current), [rows, current]);
  const pick = usePicking(rows);
  const spelt = useRef({ text: '', until: 0 });

  // eslint-disable-next-line react-hooks/incompatible-library -- only plain numbers go to the memoised rows
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  useEffect(() => {
    if (scroller) virtualizer.scrollToIndex(Math.max(0, here));
    // Opening a folder elsewhere moves the current row, and must not scroll back to it.
    // eslint-disable-next-line react-hooks/exhaustive-deps
  }, [current, narrowing, scroller]);

  const onPick = useCallback(
    (index: number, { shiftKey, ctrlKey, metaKey, detail }: MouseEvent) => {
      const how = shiftKey ? 'span' : ctrlKey || metaKey ? 'toggle' : 'only';
      pick(index, how);
      const { node, isOpen } = rows[index];
      if (how === 'only' && isOpen !== undefined && detail === 1 && (!isOpen || node.depth > 0))
        setOpen(node, !isOpen);
    },
    [rows, pick],
  );

  function spell(letter: string, now: number): number {
    const text = (now < spelt.current.until ? spelt.current.text : '') + letter.toLowerCase();
    spelt.current = { text, until: now + SPELLING_MS };
    const matches = ({ node }: Row) => node.name.toLowerCase().startsWith(text);
    const from = text.length === 1 ? here + 1 : here;
    const next = rows.findIndex((row, index) => index >= from && matches(row));
    return next < 0 ? rows.findIndex(matches) : next;
  }

  function onKeyDown(event: KeyboardEvent) {
    const { key, shiftKey, altKey } = event;
    const isControl = event.ctrlKey || event.metaKey;
    const { node, isOpen } = rows[Math.max(0, here)];
    const screenful = Math.floor((scroller?.clientHeight ?? 0) / ROW_HEIGHT) - 1;
    const move = (index: number) =>
      pick(Math.max(0, Math.min(rows.length - 1, index)), shiftKey ? 'span' : isControl ? 'move' : 'only');
    const keys: Partial<Record<string, () => unknown>> = {
      ArrowDown: () => move(here + 1),
      ArrowUp: () => move(here - 1),
      PageDown: () => move(here + screenful),
      PageUp: () => move(here - screenful),
      Home: () => move(0),
      End: () => move(rows.length - 1),
      ArrowRight: () => (isOpen ? move(here + 1) : isOpen === false && setOpen(node, true)),
      ArrowLeft: () => (isOpen ? setOpen(node, false) : node.parent && move(indexIn(rows, node.parent))),
      Enter: () => isOpen !== undefined && setOpen(node, !isOpen),
      ' ': () => pick(Math.max(0, here), 'toggle'),
      ...(isControl && {
        a: () =>
          goTo(
            node,
            rows.map((row) => row.node),
          ),
      }),
    };
    if (altKey) return;
    if (keys[key]) keys[key]();
    else if (key.length === 1 && !isControl) {
      const found = spell(key, event.timeStamp);
      if (found >= 0) pick(found, 'only');
    } else return;
    event.preventDefault();
  }

  if (rows.length === 0) return <EmptyState>No file matches.</EmptyState>;
  const drawn = virtualizer.getVirtualItems().map(({ index }) => index);
  // A screen reader follows the current row, so that one exists wherever it lies.
  if (here >= 0 && !drawn.includes(here)) drawn.push(here);
  return (
    <div
      ref={setScroller}
      id={TREE_ID}
      className="file-tree"
      role="tree"
      aria-label="Files"
      aria-multiselectable
      aria-activedescendant={here < 0 ? undefined : idOf(rows[here].node)}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="none" style={{ height: rows.length * ROW_HEIGHT }}>
        {drawn.map((index) => {
          const { node } = rows[index];
          return (
            <TreeRow
              key={idOf(node)}
              row={rows[index]}
              index={index}
              type={node.depth === 0 ? fileSystems?.[node.at.fileSystem].type : undefined}
              isCurrent={index === here}
              isSelected={selected.has(node) || (index === here && node !== current)}
              onPick={onPick}
            />
          );
        })}
      </div>
    </div>
  );
}
