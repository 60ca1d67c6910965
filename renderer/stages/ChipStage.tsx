import { ChipMap } from '../chipmap/ChipMap';
import { FlipHistogram } from '../chipmap/FlipHistogram';
import { HexGrid } from '../grid/HexGrid';
import { ListsPanel } from '../lists/ListsPanel';
import { PartitionsPanel } from '../partitions/PartitionsPanel';
import { Panes } from './Panes';

function Partitions() {
  return (
    <Panes
      id="chip-partitions"
      orientation="vertical"
      panes={[
        { id: 'partitions', least: 100, content: <PartitionsPanel withContents /> },
        { id: 'histogram', size: 120, least: 70, content: <FlipHistogram /> },
      ]}
    />
  );
}

function Blocks() {
  return (
    <Panes
      id="chip-blocks"
      orientation="vertical"
      panes={[
        { id: 'map', size: '42%', least: 140, content: <ChipMap /> },
        { id: 'grid', least: 140, content: <HexGrid /> },
      ]}
    />
  );
}

export function ChipStage() {
  return (
    <Panes
      id="chip"
      orientation="horizontal"
      panes={[
        { id: 'sources', size: 216, least: 180, content: <Partitions /> },
        { id: 'blocks', least: 420, content: <Blocks /> },
        { id: 'lists', size: 290, least: 260, content: <ListsPanel /> },
      ]}
    />
  );
}
