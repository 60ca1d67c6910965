import { formatBlockRuns } from '../../core/figures';
import type { DiffResult } from '../../core/results/diff';
import { showDumpBytes } from '../state/places';
import { LinkList } from '../ui';
import { formatCount, visibleText } from '../ui/format';

const MOST_ROWS = 200;

interface Row {
  readonly name: string;
  readonly detail: string;
  readonly partition: string;
}

function rowsOf({ partitions, volumes, files, variables }: DiffResult): Row[] {
  const valueOf = (value: string | null) => (value === null ? 'not set' : `"${value}"`);
  return [
    ...partitions
      .filter(({ state }) => state !== 'equal')
      .map(({ name, state, blocks: [own], undecidedBlocks: [undecided] }) => {
        const blocks = [...own, ...undecided].sort((a, b) => a - b);
        const where =
          blocks.length > 0 ? `, in block${blocks.length > 1 ? 's' : ''} ${formatBlockRuns(blocks)}` : '';
        return { name, partition: name, detail: state + where };
      }),
    ...variables.map(({ partition, name, values: [here, there] }) => ({
      name,
      partition,
      detail: `${valueOf(here)} here, ${valueOf(there)} there`,
    })),
    ...volumes.map(({ partition, name, change }) => ({
      name: `${partition}/${name}`,
      partition,
      detail: change,
    })),
    ...files.map(({ partition, fileSystem, path, change, fields }) => ({
      name: fileSystem + path,
      partition,
      detail: fields.length > 0 ? `${change}: ${fields.join(', ')}` : change,
    })),
  ];
}

/** Each row leads to the first block in which its partition differs. */
export function DiffOutcome({ result }: { result: DiffResult }) {
  const rows = rowsOf(result);
  function show(row: Row) {
    const found = result.partitions.find(({ name }) => name === row.partition);
    const block = found?.blocks[0].at(0) ?? found?.undecidedBlocks[0].at(0);
    if (found && block !== undefined) showDumpBytes(block * found.rawBlockSize);
  }
  if (rows.length === 0) return <p>Every partition is the same after correction.</p>;
  return (
    <>
      <LinkList label="Differences" items={rows.slice(0, MOST_ROWS)} onOpen={show}>
        {({ name, detail }) => (
          <span className="grow">
            <bdi>{visibleText(name)}</bdi> <span className="muted">{visibleText(detail)}</span>
          </span>
        )}
      </LinkList>
      {rows.length > MOST_ROWS && (
        <p className="muted small">
          And {formatCount(rows.length - MOST_ROWS)} more, which "nandscope diff" lists.
        </p>
      )}
    </>
  );
}
