import { belongsToCodeword } from '../../core/layout/edits/paint';
import { useActiveCodeword, useActiveField, useTool } from '../paint/brushStore';
import { describeRole } from '../paint/roleNames';
import { useLayoutPart } from '../state/selection';
import { useView } from './viewStore';

function useDragEffect(): string {
  const tool = useTool();
  const codeword = useActiveCodeword();
  const field = useActiveField();
  const fieldName = useLayoutPart(({ spareFields }) => spareFields.at(field)?.name);
  const showsUserData = useView((state) => state.view === 'user');
  if (tool === 'inspect' || showsUserData) return 'A drag in the grid selects, and Ctrl+C copies';
  if (tool === 'field')
    return `A drag paints ${fieldName === undefined ? 'a new field' : `the field ${fieldName}`}`;
  if (tool === 'none') return 'A drag erases roles';
  return `A drag paints ${describeRole({ role: tool, codeword: belongsToCodeword(tool) ? codeword : undefined })}`;
}

export function BrushHelp() {
  return (
    <span className="brush-help muted truncate">
      {useDragEffect()} · Shift+click extends · F1 lists the keys
    </span>
  );
}
