import { Crosshair, Save } from 'lucide-react';
import type { ListedEntry } from '../../core/results/files';
import type { CodewordPosition } from '../../core/volume';
import { CommandButton } from '../commands/CommandButton';
import { useFiles } from '../state/files';
import { reportError } from '../state/notices';
import { Facts, LinkList, Panel, ToneIcon } from '../ui';
import { countOf, formatCount, formatSize, formatTime } from '../ui/format';
import { showFailure, showOnChip } from './places';
import { VerdictLegend } from './Summary';
import type { TreeNode } from './tree';
import { describeReason, stateOf, VERDICT_LOOKS, VerdictMark } from './verdicts';
import { goTo, goToBytes, useView } from './view';

const MOST_ROWS = 100;

const describeCodeword = ({ page, codeword }: CodewordPosition) => `Page ${page}, codeword ${codeword + 1}`;
const timeOf = (seconds?: number) => (seconds ? formatTime(seconds * 1000) : '');

function Verdict({ entry: { verdict, reason } }: { entry: ListedEntry }) {
  const { tone, meaning } = VERDICT_LOOKS[verdict];
  return (
    <div className="file-verdict stack" data-tone={tone}>
      <div className="row">
        <VerdictMark verdict={verdict} label="Verdict" /> <strong>{verdict}</strong>
      </div>
      <p>
        {meaning} {reason && describeReason(reason)}
      </p>
    </div>
  );
}

function Damage({ node }: { node: TreeNode }) {
  const { damaged, damagedCodewords = [], codewords = [] } = node.entry;
  const rows = [
    ...damaged.flatMap((range, index) =>
      (damagedCodewords.at(index)?.length ? damagedCodewords[index] : [undefined]).map((position) => ({
        range,
        position,
      })),
    ),
    ...codewords.map((position) => ({ range: undefined, position })),
  ];
  if (rows.length === 0) return null;

  function open({ range, position }: (typeof rows)[number]) {
    if (range) goToBytes(range[0]);
    (position ? showFailure(position) : showOnChip(node, range?.[0])).catch(reportError);
  }
  return (
    <section>
      <h3>Damage{rows.length > MOST_ROWS && `, the first ${MOST_ROWS} of ${formatCount(rows.length)}`}</h3>
      <LinkList label="Damage" items={rows.slice(0, MOST_ROWS)} onOpen={open}>
        {({ range, position }) => (
          <>
            <ToneIcon tone={range ? 'danger' : 'warning'} />
            <span className="grow">
              {range
                ? `Bytes ${formatCount(range[0])}–${formatCount(range[1] - 1)}`
                : 'What leads to the file'}{' '}
              <span className="link-detail">
                {position ? describeCodeword(position) : 'Missing, or fails its checksum'}
              </span>
            </span>
          </>
        )}
      </LinkList>
    </section>
  );
}

function Versions({ node }: { node: TreeNode }) {
  if (node.versions.length < 2) return null;
  return (
    <section>
      <h3>Versions</h3>
      <LinkList
        label="Versions"
        items={node.versions.toReversed()}
        isCurrent={(each) => each === node}
        onOpen={(each) => goTo(each)}
      >
        {({ entry }) => (
          <>
            <VerdictMark verdict={entry.verdict} />
            <span className="grow">
              {stateOf(entry) ?? 'live'} · {formatSize(entry.size)}{' '}
              <span className="link-detail">{timeOf(entry.mtime)}</span>
            </span>
          </>
        )}
      </LinkList>
    </section>
  );
}

function EntryFacts({ node: { entry, at } }: { node: TreeNode }) {
  const system = useFiles(({ listing }) => listing?.fileSystems[at.fileSystem]);
  const { type, size, mode, uid, gid, inode, nlink = 1, past, sha256, xattrs = {} } = entry;
  return (
    <Facts>
      {[
        ['In', system && `${system.name} (${system.type})`],
        ['State', past && `${stateOf(entry)}, ${past.reason}`],
        ['Size', type === 'file' && countOf(size, 'byte')],
        ['Modified', timeOf(entry.mtime)],
        ['Changed', timeOf(entry.ctime)],
        ['Mode', `${mode.toString(8).padStart(4, '0')}, owner ${uid}:${gid}`],
        ['Inode', inode !== undefined && `${inode}${type === 'file' && nlink > 1 ? `, ${nlink} links` : ''}`],
        ['Raw name', entry.rawName],
        [
          'Attributes',
          Object.entries(xattrs)
            .map(([name, value]) => `${name} = ${value}`)
            .join(', '),
        ],
        ['SHA-256', sha256 && <span className="mono small">{sha256}</span>],
      ]}
    </Facts>
  );
}

export function DetailsPanel() {
  const node = useView((view) => view.current);
  const count = useView((view) => view.selected.size);
  return (
    <Panel title={node ? 'Details' : 'Verdicts'} flush>
      <div
        className="file-details stack"
        role="group"
        aria-label={node ? 'Details' : 'Verdicts'}
        tabIndex={0}
      >
        {node ? (
          <>
            <Verdict entry={node.entry} />
            <div className="file-actions row">
              <CommandButton command="saveSelection" icon={Save} disabled={count === 0}>
                {count > 1 ? `Save ${formatCount(count)}…` : 'Save…'}
              </CommandButton>
              <CommandButton command="showOnChip" icon={Crosshair} disabled={!isOnChip(node.entry)} />
            </div>
            <Damage node={node} />
            <EntryFacts node={node} />
            <Versions node={node} />
          </>
        ) : (
          <VerdictLegend />
        )}
      </div>
    </Panel>
  );
}

const isOnChip = ({ type, size, codewords = [] }: ListedEntry) =>
  (type === 'file' && size > 0) || codewords.length > 0;
