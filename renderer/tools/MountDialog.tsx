import { FolderOpen } from 'lucide-react';
import { useCallback, useEffect, useState } from 'react';
import { remarksOn } from '../state/findings';
import type { Reply } from '../../electron/protocol';
import { chosenOptions, currentInputs } from '../export/inputs';
import { useMountOptions } from '../export/options';
import { OutputOptions } from '../export/OutputOptions';
import { useAttempt } from '../export/useAttempt';
import { closeDialog } from '../state/dialogs';
import { reportError } from '../state/notices';
import { choosePath, request } from '../state/request';
import { Banner, Button, Dialog, IconButton, ToneIcon } from '../ui';
import './tools.css';

type Mounts = Reply<'listMounts'>;

/** A mount can also end, or meet a failed codeword, through what other programs do. */
const REFRESH_MS = 1000;

function useMounts() {
  const [mounts, setMounts] = useState<Mounts>();
  const refresh = useCallback(() => request('listMounts', null).then(setMounts, reportError), []);
  useEffect(() => {
    void refresh();
    const timer = setInterval(refresh, REFRESH_MS);
    return () => clearInterval(timer);
  }, [refresh]);
  return [mounts, refresh] as const;
}

async function mountInChosenFolder() {
  const { dump, config } = currentInputs();
  const options = chosenOptions(useMountOptions, config);
  const mountPoint = await choosePath('mountFolder');
  if (mountPoint !== undefined) await request('mount', { dump, config, mountPoint, ...options });
}

function Mounted({ mount, onChange }: { mount: Mounts['mounts'][number]; onChange: () => unknown }) {
  const { mountPoint, partitions, findings } = mount;
  const warnings = remarksOn(findings).map(({ message }) => message);
  const [unmount, problem] = useAttempt(() => request('unmount', { mountPoint }).then(onChange));
  return (
    <li className="mounted stack">
      <div className="row">
        <ToneIcon tone="good" />
        <div className="grow">
          <p className="selectable">{mountPoint}</p>
          <p className="muted small truncate">{partitions.map(({ file }) => file).join(', ')}</p>
        </div>
        <IconButton
          icon={FolderOpen}
          label="Show in folder"
          onClick={() => request('showInFolder', { path: mountPoint }).catch(reportError)}
        />
        <Button onClick={unmount}>Unmount</Button>
      </div>
      {warnings.length > 0 && <Banner tone="warning">{warnings.join('\n')}</Banner>}
      {problem && <Banner tone="danger">{problem}</Banner>}
    </li>
  );
}

export function MountDialog() {
  const [state, refresh] = useMounts();
  const [mount, problem] = useAttempt(() => mountInChosenFolder().then(refresh));

  const footer = (
    <>
      <Button onClick={closeDialog}>Close</Button>
      <Button variant="primary" disabled={!state || state.obstacle !== undefined} onClick={mount}>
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
      {state?.obstacle && <Banner tone="warning">{state.obstacle}</Banner>}
      <OutputOptions
        store={useMountOptions}
        keepGoing="Serve failed codewords as they are, not as I/O errors"
      />
      {problem && <Banner tone="danger">{problem}</Banner>}
      {state && state.mounts.length > 0 && (
        <ul className="plain-list stack" aria-label="Mounted folders">
          {state.mounts.map((each) => (
            <Mounted key={each.mountPoint} mount={each} onChange={refresh} />
          ))}
        </ul>
      )}
    </Dialog>
  );
}
