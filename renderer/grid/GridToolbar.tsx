import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { memo, useState } from 'react';
import type { CodewordQuery, Direction } from '../../core/results/pages';
import { goToPage, showBytes } from '../state/cursor';
import { selectPartitionAt } from '../state/places';
import { currentLayout } from '../state/selection';
import { IconButton, type Option, ProgressBar, Segmented, Select } from '../ui';
import { CommandField } from '../ui/CommandField';
import { useWindowKeys } from '../ui/useWindowKeys';
import { FIELD_IDS, focusGrid, openSearch } from './fields';
import { cancelJump, jumpToCodeword, jumpToPattern, useJump } from './jumps';
import { parsePattern, parsePlace, PATTERN_KINDS, type PatternKind, type PlaceUnit } from './queries';
import { setView, useView, type View } from './viewStore';

const VIEWS: Option<View>[] = [
  { value: 'raw', label: 'Raw' },
  { value: 'corrected', label: 'Corrected' },
  { value: 'user', label: 'User' },
];

const UNITS: Option<PlaceUnit>[] = [
  { value: 'page', label: 'Page' },
  { value: 'block', label: 'Block' },
  { value: 'offset', label: 'Offset' },
];

export const GridToolbar = memo(function GridToolbar({ pageCount }: { pageCount: number }) {
  const view = useView((state) => state.view);
  return (
    <div className="panel-header grid-toolbar">
      <Segmented label="View" value={view} options={VIEWS} onChange={setView} />
      <GoTo pageCount={pageCount} />
      <Find />
      <CodewordJumps kind="corrected" name="corrected" symbol="±" shortcut="F7" />
      <CodewordJumps kind="uncorrectable" name="failed" symbol="✕" shortcut="F8" />
      <JumpNote />
    </div>
  );
});

function GoTo({ pageCount }: { pageCount: number }) {
  const [unit, setUnit] = useState<PlaceUnit>('page');

  function go(text: string) {
    const place = parsePlace(text, unit, currentLayout().geometry, pageCount);
    if (typeof place === 'string') return place;
    selectPartitionAt(place.page);
    if (place.offset === 0) goToPage(place.page);
    else showBytes(place.page, place.offset, place.offset);
    focusGrid();
  }

  return (
    <span className="joined-fields go-to">
      <CommandField id={FIELD_IDS.goTo} label="Go to" placeholder="Go to" title="Ctrl+G" onRun={go} />
      <Select aria-label="Unit of the place" value={unit} options={UNITS} onChange={setUnit} />
    </span>
  );
}

function Find() {
  const [text, setText] = useState('');
  const [kind, setKind] = useState<PatternKind>('text');

  function find(direction: Direction) {
    const pattern = parsePattern(text, kind);
    if (typeof pattern !== 'string')
      return jumpToPattern(pattern, kind === 'text' && text === text.toLowerCase(), direction);
    openSearch();
    return pattern;
  }
  useWindowKeys({ F3: () => find('forward'), 'Shift+F3': () => find('backward') });

  return (
    <span className="joined-fields find">
      <CommandField
        id={FIELD_IDS.search}
        type="search"
        label="Search"
        placeholder="Search"
        title="Enter finds the next match in the corrected data, Shift+Enter the one before. Lower-case text matches any case."
        value={text}
        onChange={({ target }) => setText(target.value)}
        onRun={(_, shift) => find(shift ? 'backward' : 'forward')}
      />
      <Select aria-label="Kind of pattern" value={kind} options={PATTERN_KINDS} onChange={setKind} />
    </span>
  );
}

interface CodewordJumpsProps {
  kind: CodewordQuery['kind'];
  name: string;
  symbol: string;
  shortcut: string;
}

function CodewordJumps({ kind, name, symbol, shortcut }: CodewordJumpsProps) {
  const [next, previous] = [() => jumpToCodeword(kind, 'forward'), () => jumpToCodeword(kind, 'backward')];
  useWindowKeys({ [shortcut]: next, [`Shift+${shortcut}`]: previous });
  return (
    <span className="codeword-jumps">
      <span className="verdicts" aria-hidden>
        <span data-tone={kind === 'corrected' ? 'warning' : 'danger'}>
          {symbol}
          <span className="jump-name"> {name}</span>
        </span>
      </span>
      <IconButton
        icon={ChevronUp}
        label={`Previous ${name} codeword`}
        shortcut={`Shift+${shortcut}`}
        onClick={previous}
      />
      <IconButton icon={ChevronDown} label={`Next ${name} codeword`} shortcut={shortcut} onClick={next} />
    </span>
  );
}

function JumpNote() {
  const { running, share, miss } = useJump();
  return (
    <div className="jump-notes" aria-live="polite">
      {(miss ?? running) && (
        <div className="jump-note row" data-waiting={!miss}>
          {miss ?? <ProgressBar label="Searching" share={share} />}
          <IconButton icon={X} label={miss ? 'Dismiss' : 'Stop searching'} onClick={cancelJump} />
        </div>
      )}
    </div>
  );
}
