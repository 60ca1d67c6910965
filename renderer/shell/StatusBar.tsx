import { BrushHelp } from '../grid/BrushHelp';
import { useCase } from '../state/case';
import { hasUnsavedEdits, useDocument } from '../state/document';
import { useDumpStore } from '../state/dump';
import { useStage } from '../state/stage';
import { useRemarks } from '../state/useRemarks';
import { MountsButton } from '../tools/Mounts';
import { Badge, Banner, Button, Popover, ToneIcon } from '../ui';
import { baseName } from '../ui/format';

/** Warnings come and go with every edit. In the status bar, that shifts nothing under the pointer. */
function Warnings() {
  const remarks = useRemarks();
  const hasGrid = useStage(({ stage }) => stage === 'layout' || stage === 'chip');
  if (remarks.length === 0) return hasGrid && <BrushHelp />;

  const trigger = (
    <Button variant="quiet" className="status-warnings">
      <ToneIcon tone={remarks[0].tone} />
      <span className="truncate">{remarks[0].message}</span>
      {remarks.length > 1 && <Badge>+{remarks.length - 1}</Badge>}
    </Button>
  );
  return (
    <Popover label="Warnings" trigger={trigger} width={520}>
      {remarks.map(({ message, tone }) => (
        <Banner key={message} tone={tone}>
          {message}
        </Banner>
      ))}
    </Popover>
  );
}

function ConfigFile() {
  const path = useDocument(({ present }) => present.path);
  const isEdited = useDocument(hasUnsavedEdits);
  const isInCase = useCase((state) => state.path !== undefined);
  if (path === undefined)
    return <span className="status-file muted">{isEdited && !isInCase && 'Config not saved'}</span>;
  return (
    <span className="status-file muted truncate" title={path}>
      {baseName(path)}
      {isEdited && ' · edited'}
    </span>
  );
}

export function StatusBar() {
  const hasDump = useDumpStore((state) => state.dump !== undefined);
  return (
    <footer className="status-bar row small">
      {hasDump && <Warnings />}
      <div className="status-end row">
        <MountsButton />
        {hasDump && <ConfigFile />}
      </div>
    </footer>
  );
}
