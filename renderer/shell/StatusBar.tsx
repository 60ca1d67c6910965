import { useMemo } from 'react';
import { checkConfig } from '../../core/layout/check';
import { BrushHelp } from '../grid/BrushHelp';
import { hasUnsavedEdits, isBlank, useConfig, useDocument } from '../state/document';
import { useDump } from '../state/dump';
import { remarksOn, type Remark } from '../state/findings';
import { useResults } from '../state/results';
import { Badge, Banner, Button, Popover, ToneIcon } from '../ui';
import { baseName } from '../ui/format';

/** Warnings come and go with every edit. In the status bar, that shifts nothing under the pointer. */
function Warnings() {
  const config = useConfig();
  const ofConfig = useMemo(() => (isBlank(config) ? [] : checkConfig(config)), [config]);
  const ofScan = useResults((results) => results.exact?.findings) ?? [];
  const ofDump = useDump().findings;
  const warning = (message: string): Remark => ({ message, tone: 'warning' });
  const all = [
    ...remarksOn(ofDump),
    ...ofConfig.map(({ message }) => warning(message)),
    ...remarksOn(ofScan),
  ];
  const remarks = [...new Map(all.map((remark) => [remark.message, remark])).values()];
  if (remarks.length === 0) return <BrushHelp />;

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
  if (path === undefined) return <span className="status-file muted">{isEdited && 'Config not saved'}</span>;
  return (
    <span className="status-file muted truncate" title={path}>
      {baseName(path)}
      {isEdited && ' · edited'}
    </span>
  );
}

export function StatusBar() {
  return (
    <footer className="status-bar row small">
      <Warnings />
      <ConfigFile />
    </footer>
  );
}
