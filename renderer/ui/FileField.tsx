import { X } from 'lucide-react';
import { Button, IconButton } from './Button';
import { baseName } from './format';

interface Props {
  label: string;
  path?: string;
  onChoose: () => void;
  /** Allows the file to be left out again. */
  onClear?: () => void;
}

export function FileField({ label, path, onChoose, onClear }: Props) {
  return (
    <div className="field" role="group" aria-label={label}>
      <span className="field-label">{label}</span>
      <div className="row">
        <Button onClick={onChoose}>Choose file…</Button>
        <span className="truncate" title={path}>
          {path && baseName(path)}
        </span>
        {path && onClear && <IconButton icon={X} label={`Leave out ${baseName(path)}`} onClick={onClear} />}
      </div>
    </div>
  );
}
