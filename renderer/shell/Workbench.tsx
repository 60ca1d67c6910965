import { ChipMap } from '../chipmap/ChipMap';
import { FlipHistogram } from '../chipmap/FlipHistogram';
import { DetectPanel } from '../detect/DetectPanel';
import { ConfigEditor } from '../editor/ConfigEditor';
import { HexGrid } from '../grid/HexGrid';
import { Inspector } from '../inspector/Inspector';
import { PaintBar } from '../paint/PaintBar';
import { PartitionsPanel } from '../partitions/PartitionsPanel';
import { PagePicture } from '../picture/PagePicture';
import { PresetPanel } from '../presets/PresetPanel';
import { useDialog } from '../state/dialogs';
import { Panes } from './Panes';

const SIDE_WIDTH = 300;

function Sources() {
  return (
    <Panes
      id="sources"
      orientation="vertical"
      panes={[
        { id: 'partitions', size: '42%', least: 70, content: <PartitionsPanel /> },
        { id: 'presets', least: 100, content: <PresetPanel /> },
      ]}
    />
  );
}

function Pages() {
  const paintArea = (
    <div className="paint-area">
      <PaintBar />
      <HexGrid />
    </div>
  );
  return (
    <Panes
      id="pages"
      orientation="vertical"
      panes={[
        { id: 'picture', size: '32%', least: 90, content: <PagePicture /> },
        { id: 'grid', least: 200, content: paintArea },
      ]}
    />
  );
}

function Details() {
  const isDetecting = useDialog(({ open }) => open === 'detect');
  return (
    <Panes
      id="details"
      orientation="vertical"
      panes={[
        { id: 'inspector', size: '60%', least: 100, content: isDetecting ? <DetectPanel /> : <Inspector /> },
        { id: 'editor', least: 100, content: <ConfigEditor /> },
      ]}
    />
  );
}

function Columns() {
  return (
    <Panes
      id="columns"
      orientation="horizontal"
      panes={[
        { id: 'sources', size: 223, least: 180, content: <Sources /> },
        { id: 'pages', least: 420, content: <Pages /> },
        { id: 'details', size: SIDE_WIDTH, least: 260, content: <Details /> },
      ]}
    />
  );
}

function Overview() {
  return (
    <Panes
      id="overview"
      orientation="horizontal"
      panes={[
        { id: 'map', least: 300, content: <ChipMap /> },
        { id: 'histogram', size: SIDE_WIDTH, least: 200, content: <FlipHistogram /> },
      ]}
    />
  );
}

export function Workbench() {
  return (
    <Panes
      id="workbench"
      orientation="vertical"
      panes={[
        { id: 'columns', least: 320, content: <Columns /> },
        { id: 'overview', size: 110, least: 70, content: <Overview /> },
      ]}
    />
  );
}
