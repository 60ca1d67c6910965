import { ScanSearch } from 'lucide-react';
import { CommandButton } from '../commands/CommandButton';
import { DetectPanel } from '../detect/DetectPanel';
import { ConfigEditor, useEditorSize } from '../editor/ConfigEditor';
import { HexGrid } from '../grid/HexGrid';
import { GeometryControls } from '../inspector/GeometryControls';
import { Inspector } from '../inspector/Inspector';
import { DumpFormControls } from '../open/DumpFormControls';
import { PaintBar } from '../paint/PaintBar';
import { PartitionsPanel } from '../partitions/PartitionsPanel';
import { ColumnsProvider } from '../picture/ColumnsProvider';
import { PagePicture } from '../picture/PagePicture';
import { FirstSteps } from '../presets/FirstSteps';
import { PresetPanel } from '../presets/PresetPanel';
import { useDialog } from '../state/dialogs';
import { isBlank, shownConfig, useDocument } from '../state/document';
import { Panes } from './Panes';

function Sources() {
  return (
    <div className="column">
      <div className="page-form stack">
        <GeometryControls />
        <div className="row">
          <DumpFormControls />
          <CommandButton command="detect" icon={ScanSearch}>
            Detect
          </CommandButton>
        </div>
      </div>
      <Panes
        id="layout-sources"
        orientation="vertical"
        panes={[
          { id: 'partitions', size: '36%', least: 70, content: <PartitionsPanel /> },
          { id: 'presets', least: 100, content: <PresetPanel /> },
        ]}
      />
    </div>
  );
}

function Pages() {
  if (useEditorSize().isLarge) return <ConfigEditor />;
  const paintArea = (
    <div className="column">
      <PaintBar />
      <HexGrid />
    </div>
  );
  return (
    <Panes
      id="layout-pages"
      orientation="vertical"
      panes={[
        { id: 'picture', size: '23%', least: 80, content: <PagePicture /> },
        { id: 'grid', least: 160, content: paintArea },
        { id: 'editor', size: '21%', least: 60, content: <ConfigEditor /> },
      ]}
    />
  );
}

function Details() {
  const isDetecting = useDialog(({ open }) => open === 'detect');
  const hasNoLayout = useDocument((state) => isBlank(shownConfig(state)));
  if (isDetecting) return <DetectPanel />;
  return (
    <div className="column">
      {hasNoLayout && <FirstSteps />}
      <Inspector />
    </div>
  );
}

export function LayoutStage() {
  return (
    <ColumnsProvider>
      <Panes
        id="layout"
        orientation="horizontal"
        panes={[
          { id: 'sources', size: 216, least: 200, content: <Sources /> },
          { id: 'pages', least: 420, content: <Pages /> },
          { id: 'details', size: 290, least: 260, content: <Details /> },
        ]}
      />
    </ColumnsProvider>
  );
}
