import { closeDialog } from '../state/dialogs';
import { Banner, Button, Dialog } from '../ui';
import { exportPartitions } from './actions';
import { useExportOptions } from './options';
import { OutputOptions } from './OutputOptions';
import { useAttempt } from './useAttempt';

export function ExportDialog() {
  const [attempt, problem] = useAttempt(exportPartitions, useExportOptions());

  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" onClick={attempt}>
        Export to a folder…
      </Button>
    </>
  );
  return (
    <Dialog
      title="Export partitions"
      description="A file of corrected data for each, and a report."
      onClose={closeDialog}
      footer={footer}
    >
      <OutputOptions store={useExportOptions} keepGoing="Also write partitions with failed codewords" />
      {problem && <Banner tone="danger">{problem}</Banner>}
    </Dialog>
  );
}
