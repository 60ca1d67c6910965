import { useState } from 'react';
import { CommandButton } from '../commands/CommandButton';
import { closeDialog } from '../state/dialogs';
import { useConfig } from '../state/document';
import { choosePath } from '../state/request';
import { Banner, Button, Checkbox, Dialog, Field, FileField, Select } from '../ui';
import { nameOfFile } from '../ui/format';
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

  async function chooseData() {
    const path = await choosePath('userData');
    if (path === undefined) return;
    setData(path);
    setPartition(
      nameOfFile(
        path,
        partitions.map(({ name }) => name),
      ) ?? partition,
    );
  }

  const footer = (
    <>
      <CommandButton command="patch" variant="quiet" className="dialog-aside">
        Put it into the dump instead…
      </CommandButton>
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
      <FileField label="User data" path={data} onChoose={chooseData} />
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
