import { Button, ProgressBar } from '../ui';
import { useOpening } from './dump';

/** Covers the window while a dump opens. It fades in late, so a quick opening shows nothing. */
export function Opening() {
  const { opening } = useOpening();
  if (!opening) return null;
  const { name, progress, controller } = opening;
  return (
    <div className="opening">
      <div className="card stack">
        <div className="row">
          <span className="grow truncate">
            {progress?.stage ?? 'Opening'} {name}
          </span>
          <Button onClick={() => controller.abort()}>Cancel</Button>
        </div>
        <ProgressBar label="Opening" share={progress && progress.done / progress.total} />
      </div>
    </div>
  );
}
