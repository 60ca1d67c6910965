import { ChipMap } from '../chipmap/ChipMap';
import { FlipHistogram } from '../chipmap/FlipHistogram';
import { DetectPanel } from '../detect/DetectPanel';
import { ConfigEditor } from '../editor/ConfigEditor';
import { HexGrid } from '../grid/HexGrid';
import { Inspector } from '../inspector/Inspector';
import { PaintBar } from '../paint/PaintBar';
import { PartitionsPanel } from '../partitions/PartitionsPanel';
import { ColumnsProvider } from '../picture/ColumnsProvider';
import { PagePicture } from '../picture/PagePicture';
import { PresetPanel } from '../presets/PresetPanel';
import { useDialog } from '../state/dialogs';
import { Panes } from './Panes';

const OVERVIEW_HEIGHT = 110;

function Sources() {
  return (
    <Panes
      id="sources"
      orientation="vertical"
      panes={[
        { id: 'partitions', size: '30%', least: 70, content: <PartitionsPanel /> },
        { id: 'presets', least: 100, content: <PresetPanel /> },
        { id: 'histogram', size: OVERVIEW_HEIGHT, least: 70, content: <FlipHistogram /> },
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
        { id: 'picture', size: '26%', least: 90, content: <PagePicture /> },
        { id: 'grid', least: 200, content: paintArea },
        { id: 'map', size: OVERVIEW_HEIGHT, least: 70, content: <ChipMap /> },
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
        { id: 'inspector', size: '64%', least: 100, content: isDetecting ? <DetectPanel /> : <Inspector /> },
        { id: 'editor', least: 100, content: <ConfigEditor /> },
      ]}
    />
  );
}

export function LayoutStage() {
  return (
    <Panes
      id="workbench"
      orientation="horizontal"
      panes={[
        { id: 'sources', size: 223, least: 180, content: <Sources /> },
        {
          id: 'pages',
          least: 420,
          content: (
            <ColumnsProvider>
              <Pages />
            </ColumnsProvider>
          ),
        },
        { id: 'details', size: 300, least: 260, content: <Details /> },
      ]}
    />
  );
}
