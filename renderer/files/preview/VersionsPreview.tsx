import { useMemo, useState } from 'react';
import { Banner, Select } from '../../ui';
import { countOf, formatSize } from '../../ui/format';
import type { TreeNode } from '../tree';
import { stateOf } from '../verdicts';
import { compare, type Line, looksLikeText } from './compare';
import { PART_BYTES, Parts } from './Parts';
import { useBytes } from './useBytes';

/** A part has up to 8,192 lines of hex, which would take seconds to lay out. */
const MOST_LINES = 1500;

const labelOf = ({ entry }: TreeNode) =>
  `${stateOf(entry) ?? 'live'} · ${formatSize(entry.size)} · ${entry.verdict}`;

function Side({ line, node, change }: { line?: Line; node: TreeNode; change?: 'removed' | 'added' }) {
  const isDamaged = line && node.entry.damaged.some(([start, end]) => start < line.end && line.start < end);
  const Tag = line && change ? (change === 'removed' ? 'del' : 'ins') : 'span';
  return (
    <td data-change={line && change}>
      <Tag data-damaged={isDamaged || undefined}>{line?.text}</Tag>
    </td>
  );
}

export function VersionsPreview({ node }: { node: TreeNode }) {
  const { versions } = node;
  const [sides, setSides] = useState(() => {
    const newer = Math.max(1, versions.indexOf(node));
    return [newer - 1, newer];
  });
  const [start, setStart] = useState(0);
  const [older, newer] = sides.map((index) => versions[index]);
  const [left, right] = [useBytes(older, start, PART_BYTES), useBytes(newer, start, PART_BYTES)];
  const pairs = useMemo(
    () =>
      left.reply &&
      right.reply &&
      compare(left.reply, right.reply, start, looksLikeText(left.reply) && looksLikeText(right.reply)),
    [left.reply, right.reply, start],
  );

  const error = left.error ?? right.error;
  const options = versions.map((version, value) => ({ value, label: labelOf(version) }));
  return (
    <>
      <div className="version-choices">
        {['Left version', 'Right version'].map((label, side) => (
          <Select
            key={label}
            aria-label={label}
            value={sides[side]}
            options={options}
            onChange={(index) => setSides(sides.with(side, index))}
          />
        ))}
      </div>
      {error && <Banner tone="danger">{error}</Banner>}
      <div
        className="versions-preview selectable"
        role="group"
        aria-label="Versions side by side"
        tabIndex={0}
      >
        <table>
          <tbody>
            {pairs?.slice(0, MOST_LINES).map((pair, index) => (
              <tr key={index}>
                {'alike' in pair ? (
                  <td colSpan={2} className="versions-note">
                    {countOf(pair.alike, 'line')} alike
                  </td>
                ) : (
                  <>
                    <Side line={pair.older} node={older} change={pair.differs ? 'removed' : undefined} />
                    <Side line={pair.newer} node={newer} change={pair.differs ? 'added' : undefined} />
                  </>
                )}
              </tr>
            ))}
          </tbody>
        </table>
        {pairs && pairs.length > MOST_LINES && (
          <p className="versions-note">
            {countOf(pairs.length - MOST_LINES, 'more line')} in this part. Save both versions to compare them
            whole.
          </p>
        )}
      </div>
      <Parts start={start} size={Math.max(older.entry.size, newer.entry.size)} onGo={setStart} />
    </>
  );
}
