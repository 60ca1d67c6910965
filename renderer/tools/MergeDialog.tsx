import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import { filesOf } from '../../core/input';
import { mergeReads, useUnmerged } from '../export/actions';
import { useAttempt } from '../export/useAttempt';
import { inNameOrder } from '../open/dump';
import { FileRow } from '../open/FileRow';
import { closeDialog } from '../state/dialogs';
import { isBlank, useConfig } from '../state/document';
import { useDumpStore } from '../state/dump';
import { request } from '../state/request';
import { Banner, Button, Checkbox, Dialog, IconButton } from '../ui';
import { distinctNames } from '../ui/format';
import './tools.css';

/** Those of a merge that did not work out, or else the open dump, unless it is put together from several files. */
function firstReads(): readonly string[] {
  const { reads } = useUnmerged.getState();
  if (reads) return reads;
  const files = useDumpStore.getState().dump?.files;
  return files && filesOf(files).length === 1 ? files.paths : [];
}

function methodOf(usesLayout: boolean, readCount: number): string {
  if (usesLayout)
    return 'Each codeword comes from a read in which it decodes, else from a vote, else by trying the disputed bits.';
  const tie = readCount === 2 ? ' Two reads cannot outvote each other, so add a third.' : '';
  return `Without a layout, each bit is decided by a vote, and nothing proves the result.${tie}`;
}

export function MergeDialog() {
  const [paths, setPaths] = useState(firstReads);
  const hasLayout = !isBlank(useConfig());
  const [usesLayout, setUsesLayout] = useState(hasLayout);
  const [merge, problem] = useAttempt(() => mergeReads(paths, usesLayout), paths, usesLayout);

  async function addReads() {
    const more = await request('choosePaths', { purpose: 'reads' });
    setPaths([...new Set([...paths, ...inNameOrder(more)])]);
  }

  const footer = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button variant="primary" disabled={paths.length < 2} onClick={merge}>
        Merge to a file…
      </Button>
    </>
  );
  return (
    <Dialog
      title="Merge several reads"
      description="Makes one better dump out of two or more reads of the same chip."
      onClose={closeDialog}
      footer={footer}
    >
      <div className="reads">
        <ul className="plain-list" aria-label="Reads">
          {paths.map((path, index) => (
            <FileRow key={path} path={path}>
              <IconButton
                icon={X}
                label={`Leave out ${distinctNames(paths)[index]}`}
                onClick={() => setPaths(paths.filter((other) => other !== path))}
              />
            </FileRow>
          ))}
        </ul>
        <Button icon={Plus} autoFocus onClick={addReads}>
          Add reads…
        </Button>
      </div>
      <div>
        <Checkbox checked={usesLayout} disabled={!hasLayout} onChange={setUsesLayout}>
          Check codewords with the present layout
        </Checkbox>
        <p className="muted small">{methodOf(usesLayout, paths.length)}</p>
      </div>
      {problem && <Banner tone="danger">{problem}</Banner>}
    </Dialog>
  );
}
