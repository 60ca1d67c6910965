import { Copy, Trash2 } from 'lucide-react';
import type { Partition } from '../../core/layout/model';
import { editConfig, useConfig } from '../state/document';
import { selectPartition, usePartition } from '../state/selection';
import { Button, Field, NumberField, Select, TextField } from '../ui';
import { countOf } from '../ui/format';
import { withOwnLayout, withoutPartition, withPartitionChanged } from './changes';

const LAST_BLOCK = 2 ** 32;

/** Edits the selected partition. */
export function PartitionForm() {
  const { partitions, layouts } = useConfig();
  const partition = usePartition();
  const { name, startBlock, endBlock, layout } = partition;
  const others = partitions.filter((each) => each !== partition);
  const sharers = others.filter((each) => each.layout === layout).length;

  function change(changes: Partial<Partition>) {
    if (editConfig((config) => withPartitionChanged(config, name, changes)))
      selectPartition(changes.name ?? name);
  }

  function checkName(text: string) {
    if (text.trim() === '') return 'A partition needs a name.';
    return others.some((each) => each.name === text) ? 'Another partition has this name.' : undefined;
  }

  /** A start past the end moves the whole partition, so that the two can be typed in either order. */
  function startAt(start: number) {
    change({
      startBlock: start,
      ...(endBlock !== -1 && start > endBlock && { endBlock: start + endBlock - startBlock }),
    });
  }

  return (
    <>
      <Field label="Name">
        <TextField value={name} validate={checkName} onCommit={(name) => change({ name })} />
      </Field>
      <Field label="Start block">
        <NumberField value={startBlock} max={LAST_BLOCK} onChange={startAt} />
      </Field>
      <Field label="End block" hint="Its last block, included">
        <NumberField
          value={endBlock === -1 ? undefined : endBlock}
          placeholder="End of the dump"
          min={startBlock}
          whyMin="It cannot end before its start"
          max={LAST_BLOCK}
          onChange={(endBlock) => change({ endBlock })}
          onClear={() => change({ endBlock: -1 })}
        />
      </Field>
      <Field
        label="Layout"
        hint={sharers > 0 ? `Shared with ${countOf(sharers, 'other partition')}` : 'Its own'}
      >
        <Select
          value={layout}
          options={layouts.map(({ name }) => ({ value: name, label: name }))}
          onChange={(layout) => change({ layout })}
        />
      </Field>
      <div className="row partition-actions">
        <Button
          icon={Copy}
          disabled={sharers === 0}
          onClick={() => editConfig((config) => withOwnLayout(config, partition))}
        >
          Give it its own layout
        </Button>
        <Button
          icon={Trash2}
          disabled={others.length === 0}
          onClick={() => editConfig((config) => withoutPartition(config, name))}
        >
          Remove
        </Button>
      </div>
    </>
  );
}
