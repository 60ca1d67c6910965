import { createElement, useState } from 'react';
import { Banner, EmptyState, Segmented } from '../../ui';
import { countOf, visibleText } from '../../ui/format';
import { Summary } from '../Summary';
import type { TreeNode } from '../tree';
import { useView } from '../view';
import { looksLikeText } from './compare';
import { HexPreview } from './HexPreview';
import { PicturePreview, startsPicture } from './PicturePreview';
import { isDamagedAt } from './pieces';
import './preview.css';
import { TextPreview } from './TextPreview';
import { useBytes } from './useBytes';
import { VersionsPreview } from './VersionsPreview';

const VIEWS = { text: TextPreview, hex: HexPreview, picture: PicturePreview, versions: VersionsPreview };
type Mode = keyof typeof VIEWS;

const HEAD_BYTES = 4096;

function usualMode({ entry }: TreeNode, head: Uint8Array): Mode {
  if (startsPicture(head)) return 'picture';
  // Lost bytes read as zeros, which say nothing of the file's kind.
  const sound = head.filter((_, offset) => !isDamagedAt(entry, offset));
  return looksLikeText(sound) ? 'text' : 'hex';
}

function describeOther({ entry: { type, target, rdev }, children }: TreeNode): string {
  if (type === 'dir')
    return `A folder of ${countOf(children.filter(({ entry }) => entry.state === 'live').length, 'item')}.`;
  if (type === 'symlink') return `A link to ${target ?? 'a target that is lost'}`;
  if (rdev && (type === 'char' || type === 'block')) return `A ${type} device, ${rdev.join(':')}.`;
  return type === 'file' ? 'An empty file.' : `A ${type}, which has no content.`;
}

function Title({ node }: { node: TreeNode }) {
  return (
    <h2 className="panel-title truncate" title={node.entry.path}>
      <bdi>{visibleText(node.entry.path)}</bdi>
    </h2>
  );
}

function FilePreview({ node }: { node: TreeNode }) {
  const { reply: head, error } = useBytes(node, 0, HEAD_BYTES);
  const bytes = useView((view) => view.bytes);
  const [chosen, setChosen] = useState<{ mode: Mode; bytes: unknown }>();
  const usual = head && usualMode(node, head);
  // Neither a picture nor two versions can point at a byte.
  const wanted = chosen?.mode ?? usual;
  const mustPoint = bytes !== chosen?.bytes && (wanted === 'picture' || wanted === 'versions');
  const mode = mustPoint ? (usual === 'text' ? 'text' : 'hex') : wanted;
  return (
    <>
      <div className="panel-header">
        <Title node={node} />
        <Segmented<Mode>
          label="Preview as"
          value={mode ?? 'text'}
          options={[
            { value: 'text', label: 'Text' },
            { value: 'hex', label: 'Hex' },
            ...(usual === 'picture' ? [{ value: 'picture', label: 'Picture' } as const] : []),
            ...(node.versions.length > 1 ? [{ value: 'versions', label: 'Versions' } as const] : []),
          ]}
          onChange={(mode) => setChosen({ mode, bytes })}
        />
      </div>
      {error && <Banner tone="danger">{error}</Banner>}
      {node.entry.size === 0 && mode !== 'versions' ? (
        <EmptyState>{describeOther(node)}</EmptyState>
      ) : (
        mode && createElement(VIEWS[mode], { node })
      )}
    </>
  );
}

/** A file's bytes only ever become text nodes or pixels. */
export function Preview() {
  const node = useView((view) => view.current);
  return (
    <section className="panel" aria-label="Preview panel">
      {node?.entry.type === 'file' ? (
        <FilePreview key={`${node.at.fileSystem} ${node.at.entry}`} node={node} />
      ) : (
        <>
          <div className="panel-header">
            {node && node.depth > 0 ? <Title node={node} /> : <h2 className="panel-title">Summary</h2>}
          </div>
          {node && node.depth > 0 ? <EmptyState>{describeOther(node)}</EmptyState> : <Summary />}
        </>
      )}
    </section>
  );
}
