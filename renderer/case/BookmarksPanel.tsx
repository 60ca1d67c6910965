import { Crosshair, X } from 'lucide-react';
import { editCase, useCase } from '../state/case';
import { showDumpBytes } from '../state/places';
import { EmptyState, IconButton, Panel, TextField } from '../ui';
import { countOf, formatHex } from '../ui/format';

export function BookmarksPanel() {
  const bookmarks = useCase((state) => state.case.bookmarks);
  return (
    <Panel title="Bookmarks">
      {bookmarks.length === 0 && (
        <EmptyState>Ctrl+B bookmarks the bytes that are selected in the grid.</EmptyState>
      )}
      <ul className="plain-list stack" aria-label="Bookmarks">
        {bookmarks.map((bookmark, index) => {
          const { label, dumpOffset, length = 1, time } = bookmark;
          return (
            <li key={time} className="row bookmark">
              <TextField
                className="grow"
                aria-label={`Label of bookmark ${index + 1}`}
                value={label}
                onCommit={(label) => editCase({ bookmarks: bookmarks.with(index, { ...bookmark, label }) })}
              />
              <span className="muted small mono" title={countOf(length, 'byte')}>
                {formatHex(dumpOffset)}
              </span>
              <IconButton
                icon={Crosshair}
                label={`Show ${label}`}
                onClick={() => showDumpBytes(dumpOffset, length)}
              />
              <IconButton
                icon={X}
                label={`Remove ${label}`}
                onClick={() => editCase({ bookmarks: bookmarks.toSpliced(index, 1) })}
              />
            </li>
          );
        })}
      </ul>
    </Panel>
  );
}
