import { closeDialog } from '../state/dialogs';
import { Banner, Button, Checkbox, Dialog } from '../ui';
import { exportPartitions, extractFiles } from './actions';
import { useExportOptions } from './options';
import { OutputOptions } from './OutputOptions';
import { useAttempt } from './useAttempt';

function Footer({ label, onGo }: { label: string; onGo: () => void }) {
  return (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" onClick={onGo}>
        {label}
      </Button>
    </>
  );
}

function FlipsChoice() {
  return (
    <Checkbox
      checked={useExportOptions().flips ?? false}
      onChange={(flips) => useExportOptions.setState({ flips })}
    >
      List every corrected bit, as CSV
    </Checkbox>
  );
}

export function ExportDialog() {
  const [attempt, problem] = useAttempt(exportPartitions, useExportOptions());
  return (
    <Dialog
      title="Export partitions"
      description="A file of corrected data for each, and a report."
      onClose={closeDialog}
      footer={<Footer label="Export to a folder…" onGo={attempt} />}
    >
      <OutputOptions store={useExportOptions} keepGoing="Also write partitions with failed codewords">
        <FlipsChoice />
      </OutputOptions>
      {problem && <Banner tone="danger">{problem}</Banner>}
    </Dialog>
  );
}

export function ExtractDialog() {
  const [attempt, problem] = useAttempt(extractFiles, useExportOptions());
  return (
    <Dialog
      title="Extract files"
      description="The files of every file system with their verdicts, the partitions, and a report."
      onClose={closeDialog}
      footer={<Footer label="Extract to a folder…" onGo={attempt} />}
    >
      <OutputOptions store={useExportOptions} keepGoing="Also write damaged files and partitions">
        <Checkbox
          checked={useExportOptions().deleted ?? false}
          onChange={(deleted) => useExportOptions.setState({ deleted })}
        >
          Also write deleted files and earlier versions
        </Checkbox>
        <FlipsChoice />
      </OutputOptions>
      {problem && <Banner tone="danger">{problem}</Banner>}
    </Dialog>
  );
}
