import { ChevronDown, Download, FolderOpen, Redo2, Undo2 } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { rawPageSize } from '../../core/layout/layout';
import { COMMANDS } from '../../electron/protocol';
import { CommandButton, CommandIcon } from '../commands/CommandButton';
import { useDocument } from '../state/document';
import { useDump } from '../state/dump';
import { useResults } from '../state/results';
import { useGeometry } from '../state/selection';
import { STAGES, useStage } from '../state/stage';
import { ProgressBar } from '../ui';
import { baseName, countOf, formatSize } from '../ui/format';
import { Totals } from './Totals';

function StageTabs() {
  return (
    <Tabs.List className="stage-tabs" aria-label="Stages">
      {STAGES.map((stage) => {
        const { label, shortcut } = COMMANDS[`${stage}Stage`];
        return (
          <Tabs.Trigger key={stage} value={stage} title={shortcut}>
            {label}
          </Tabs.Trigger>
        );
      })}
    </Tabs.List>
  );
}

function DumpName() {
  const { files, size } = useDump();
  const pages = Math.floor(size / rawPageSize(useGeometry()));
  return (
    <div className="dump-name" title={files.paths.join('\n')}>
      <h1 className="truncate">{baseName(files.paths[0])}</h1>
      <div className="muted small truncate">
        {formatSize(size)}
        <span className="dump-pages"> · {countOf(pages, 'page')}</span>
      </div>
    </div>
  );
}

function History() {
  const canUndo = useDocument(({ past }) => past.length > 0);
  const canRedo = useDocument(({ future }) => future.length > 0);
  return (
    <>
      <CommandIcon command="undo" className="history" icon={Undo2} disabled={!canUndo} />
      <CommandIcon command="redo" className="history" icon={Redo2} disabled={!canRedo} />
    </>
  );
}

function ScanProgress() {
  const share = useResults((results) => (results.exact ? undefined : results.share));
  return share !== undefined && <ProgressBar label="Scanning" share={share} />;
}

/** The main button writes what the stage is about: partitions, or files. */
function Output() {
  const isOfFiles = useStage(({ stage }) => stage === 'files' || stage === 'case');
  const command = isOfFiles ? 'extract' : 'export';
  return (
    <div className="split-button">
      <CommandButton command={command} variant="primary" icon={Download}>
        {isOfFiles ? 'Extract' : 'Export'}
      </CommandButton>
      <CommandIcon
        command={`${command}Options`}
        variant="primary"
        icon={ChevronDown}
        label="Choose partitions and options"
      />
    </div>
  );
}

export function Toolbar() {
  return (
    <header className="toolbar">
      <div className="toolbar-group">
        <CommandIcon command="openDump" icon={FolderOpen} />
        <DumpName />
      </div>
      <StageTabs />
      <Totals />
      <div className="toolbar-group">
        <History />
        <Output />
      </div>
      <ScanProgress />
    </header>
  );
}
