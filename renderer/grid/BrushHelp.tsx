import { belongsToCodeword } from '../../core/layout/edits/paint';
import { useActiveCodeword, useBrush } from '../paint/brushStore';
import { describeRole } from '../paint/roleNames';
import { useView } from './viewStore';

function useDragEffect(): string {
  const tool = useBrush((state) => state.tool);
  const codeword = useActiveCodeword();
  const showsUserData = useView((state) => state.view === 'user');
  if (tool === 'inspect' || showsUserData) return 'A drag in the grid selects, and Ctrl+C copies';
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
