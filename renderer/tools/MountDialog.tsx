import { chosenOptions, currentInputs } from '../export/inputs';
import { useMountOptions } from '../export/options';
import { OutputOptions } from '../export/OutputOptions';
import { useAttempt } from '../export/useAttempt';
import { closeDialog } from '../state/dialogs';
import { choosePath, request } from '../state/request';
import { Banner, Button, Checkbox, Dialog } from '../ui';
import { MountList, refreshMounts, useMounts } from './Mounts';

async function mountInChosenFolder() {
  const { dump, config } = currentInputs();
  const options = chosenOptions(useMountOptions, config);
  const mountPoint = await choosePath('mountFolder');
  if (mountPoint !== undefined) await request('mount', { dump, config, mountPoint, ...options });
  await refreshMounts();
}

export function MountDialog() {
  const obstacle = useMounts((state) => state.obstacle);
  const { files = false, deleted = false } = useMountOptions();
  const [mount, problem] = useAttempt(mountInChosenFolder, useMountOptions());

  const footer = (
    <>
      <Button onClick={closeDialog}>Close</Button>
      <Button variant="primary" disabled={obstacle !== undefined} onClick={mount}>
        Mount in a folder…
      </Button>
    </>
  );
  return (
    <Dialog
      title="Mount partitions"
      description="Read-only files, corrected as they are read, until you unmount or quit."
      width={560}
      onClose={closeDialog}
      footer={footer}
    >
      {obstacle && <Banner tone="warning">{obstacle}</Banner>}
      <OutputOptions
        store={useMountOptions}
        keepGoing="Serve failed codewords as they are, not as I/O errors"
      >
        <Checkbox
          checked={files}
          onChange={(files) => useMountOptions.setState({ files, deleted: undefined })}
        >
          Also serve the files of each file system
        </Checkbox>
        <Checkbox
          checked={deleted}
          disabled={!files}
          onChange={(deleted) => useMountOptions.setState({ deleted })}
        >
          With deleted files and earlier versions
        </Checkbox>
      </OutputOptions>
      {problem && <Banner tone="danger">{problem}</Banner>}
      <MountList />
    </Dialog>
  );
}
