import { ChevronDown, Download, FileInput, FolderOpen, Redo2, Save, ScanSearch, Undo2 } from 'lucide-react';
import { rawPageSize } from '../../core/layout/layout';
import { CommandButton, CommandIcon } from '../commands/CommandButton';
import { DumpFormControls } from '../open/DumpFormControls';
import { useDocument } from '../state/document';
import { useDump } from '../state/dump';
import { useResults } from '../state/results';
import { useGeometry } from '../state/selection';
import { ProgressBar } from '../ui';
import { baseName, countOf, formatSize } from '../ui/format';
import { GeometryControls } from './GeometryControls';
import { Totals } from './Totals';

function DumpName() {
  const { files, size } = useDump();
  const pages = Math.floor(size / rawPageSize(useGeometry()));
  return (
    <div className="dump-name" title={files.paths.join('\n')}>
      <h1 className="truncate">{baseName(files.paths[0])}</h1>
      <div className="muted small truncate">
        {formatSize(size)} · {countOf(pages, 'page')}
      </div>
    </div>
  );
}

function History() {
  const canUndo = useDocument(({ past }) => past.length > 0);
  const canRedo = useDocument(({ future }) => future.length > 0);
  return (
    <>
      <CommandIcon command="undo" icon={Undo2} disabled={!canUndo} />
      <CommandIcon command="redo" icon={Redo2} disabled={!canRedo} />
    </>
  );
}

function ScanProgress() {
  const share = useResults((results) => (results.exact ? undefined : results.share));
  return share !== undefined && <ProgressBar label="Scanning" share={share} />;
}

export function Toolbar() {
  return (
    <header className="toolbar">
      <div className="toolbar-group">
        <CommandIcon command="openDump" icon={FolderOpen} />
        <DumpName />
      </div>
      <div className="toolbar-group">
        <GeometryControls />
        <DumpFormControls />
        <CommandButton command="detect" icon={ScanSearch}>
          Detect
        </CommandButton>
      </div>
      <Totals />
      <div className="toolbar-group">
        <History />
        <CommandIcon command="openConfig" icon={FileInput} />
        <CommandIcon command="saveConfig" icon={Save} />
        <div className="split-button">
          <CommandButton command="export" variant="primary" icon={Download}>
            Export
          </CommandButton>
          <CommandIcon
            command="exportOptions"
            variant="primary"
            icon={ChevronDown}
            label="Choose partitions and options"
          />
        </div>
      </div>
      <ScanProgress />
    </header>
  );
}
