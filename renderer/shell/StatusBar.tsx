import { useMemo } from 'react';
import { sentenceOf } from '../../core/findings';
import { checkConfig } from '../../core/layout/check';
import { BrushHelp } from '../grid/BrushHelp';
import { hasUnsavedEdits, isBlank, useConfig, useDocument } from '../state/document';
import { useDump } from '../state/dump';
import { useResults } from '../state/results';
import { Badge, Banner, Button, Popover, ToneIcon } from '../ui';
import { baseName } from '../ui/format';

/** Warnings come and go with every edit. In the status bar, that shifts nothing under the pointer. */
function Warnings() {
  const config = useConfig();
  const ofConfig = useMemo(() => (isBlank(config) ? [] : checkConfig(config)), [config]);
  const ofScan = useResults((results) => results.exact?.warnings) ?? [];
  const ofDump = useDump().findings.map((found) => sentenceOf(found));
  const messages = [...new Set([...ofDump, ...[...ofConfig, ...ofScan].map(({ message }) => message)])];
  if (messages.length === 0) return <BrushHelp />;

  const trigger = (
    <Button variant="quiet" className="status-warnings">
      <ToneIcon tone="warning" />
      <span className="truncate">{messages[0]}</span>
      {messages.length > 1 && <Badge>+{messages.length - 1}</Badge>}
    </Button>
  );
  return (
    <Popover label="Warnings" trigger={trigger} width={520}>
      {messages.map((message) => (
        <Banner key={message} tone="warning">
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
