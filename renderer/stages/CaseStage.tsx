import { BookmarksPanel } from '../case/BookmarksPanel';
import { RecordPanel } from '../case/RecordPanel';
import { StepsPanel } from '../case/StepsPanel';
import { Panes } from './Panes';

function Trail() {
  return (
    <Panes
      id="case-trail"
      orientation="vertical"
      panes={[
        { id: 'steps', least: 100, content: <StepsPanel /> },
        { id: 'bookmarks', size: '34%', least: 80, content: <BookmarksPanel /> },
      ]}
    />
  );
}

export function CaseStage() {
  return (
    <Panes
      id="case"
      orientation="horizontal"
      panes={[
        { id: 'record', size: '50%', least: 380, content: <RecordPanel /> },
        { id: 'trail', least: 320, content: <Trail /> },
      ]}
    />
  );
}
