import { useEffect } from 'react';
import { DetailsPanel } from '../files/DetailsPanel';
import { Discovery } from '../files/Discovery';
import '../files/files.css';
import { TREE_ID } from '../files/FileTree';
import { useSharedSelection } from '../files/places';
import { Preview } from '../files/preview/Preview';
import { TreePanel } from '../files/TreePanel';
import { useFiles } from '../state/files';
import { Panes } from './Panes';

function Browser() {
  useSharedSelection();
  useEffect(() => {
    // Whatever had the keyboard went with the last view.
    if (document.activeElement === document.body) document.getElementById(TREE_ID)?.focus();
  }, []);
  return (
    <Panes
      id="files"
      orientation="horizontal"
      panes={[
        { id: 'tree', size: '28%', least: 280, content: <TreePanel /> },
        { id: 'preview', least: 380, content: <Preview /> },
        { id: 'facts', size: 280, least: 250, content: <DetailsPanel /> },
      ]}
    />
  );
}

export function FilesStage() {
  const hasFiles = useFiles(({ listing }) => Boolean(listing?.fileSystems.length));
  return hasFiles ? <Browser /> : <Discovery />;
}
