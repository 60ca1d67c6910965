/** A mount outlives the dump that it serves, so the list belongs to the window and not to a dump. */
import { FolderOpen, HardDrive } from 'lucide-react';
import { useEffect } from 'react';
import { create } from 'zustand';
import type { ListedMount, Reply } from '../../electron/protocol';
import { useAttempt } from '../export/useAttempt';
import { remarksOn } from '../state/findings';
import { reportError } from '../state/notices';
import { request } from '../state/request';
import { Banner, Button, IconButton, Popover, ToneIcon } from '../ui';
import { baseName, countOf } from '../ui/format';
import './tools.css';

/** A mount can also end, or meet a failed codeword, through what other programs do. */
const REFRESH_MS = 1000;

export const useMounts = create<Reply<'listMounts'>>(() => ({ mounts: [] }));

export const refreshMounts = () =>
  request('listMounts', null).then((listed) => useMounts.setState(listed, true), reportError);

function Mounted({ mount: { mountPoint, source, partitions, findings } }: { mount: ListedMount }) {
  const warnings = remarksOn(findings).map(({ message }) => message);
  const [unmount, problem] = useAttempt(() => request('unmount', { mountPoint }).then(refreshMounts));
  return (
    <li className="mounted stack">
      <div className="row">
        <ToneIcon tone="good" />
        <div className="grow">
          <p className="selectable">{mountPoint}</p>
          <p className="muted small truncate" title={source}>
            From {baseName(source)}: {partitions.map(({ file }) => file).join(', ')}
          </p>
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

export function MountList() {
  const { mounts } = useMounts();
  if (mounts.length === 0) return null;
  return (
    <ul className="plain-list stack" aria-label="Mounted folders">
      {mounts.map((mount) => (
        <Mounted key={mount.mountPoint} mount={mount} />
      ))}
    </ul>
  );
}

/** For the status bar. It also keeps the list up to date. */
export function MountsButton() {
  const count = useMounts(({ mounts }) => mounts.length);
  useEffect(() => {
    void refreshMounts();
    if (count === 0) return;
    const timer = setInterval(refreshMounts, REFRESH_MS);
    return () => clearInterval(timer);
  }, [count]);
  if (count === 0) return null;

  const trigger = (
    <Button variant="quiet" icon={HardDrive}>
      {countOf(count, 'mount')}
    </Button>
  );
  return (
    <Popover label="Mounts" trigger={trigger} width={460}>
      <MountList />
    </Popover>
  );
}
