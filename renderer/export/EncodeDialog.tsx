import { useState } from 'react';
import { closeDialog } from '../state/dialogs';
import { useConfig } from '../state/document';
import { choosePath } from '../state/request';
import { Banner, Button, Checkbox, Dialog, Field, Select } from '../ui';
import { baseName } from '../ui/format';
import { encodeImage } from './actions';
import { useAttempt } from './useAttempt';

const ALL_PARTITIONS = { value: '', label: 'All partitions, in the order of their blocks' };

export function EncodeDialog() {
  const { partitions } = useConfig();
  const [data, setData] = useState<string>();
  const [partition, setPartition] = useState(ALL_PARTITIONS.value);
  const [withSpare, setWithSpare] = useState(false);
  const [attempt, problem] = useAttempt(
    async () => data && encodeImage({ data, partition: partition || undefined, withSpare }),
  );

  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" disabled={data === undefined} onClick={attempt}>
        Write raw image…
      </Button>
    </>
  );
  return (
    <Dialog
      title="Encode user data"
      description="Adds parity in the present layout, so that the data can be written back to a chip."
      onClose={closeDialog}
      footer={footer}
    >
      <div className="field">
        <span className="field-label">User data</span>
        <div className="row">
          <Button onClick={async () => setData((await choosePath('userData')) ?? data)}>Choose file…</Button>
          <span className="truncate" title={data}>
            {data && baseName(data)}
          </span>
        </div>
      </div>
      <Field label="It fills">
        <Select
          value={partition}
          options={[ALL_PARTITIONS, ...partitions.map(({ name }) => ({ value: name, label: name }))]}
          onChange={setPartition}
        />
      </Field>
      <div className="export-switches">
        <Checkbox checked={withSpare} onChange={setWithSpare}>
          The data has spare bytes after each page
        </Checkbox>
      </div>
      {problem && <Banner tone="danger">{problem}</Banner>}
    </Dialog>
  );
}
