import type { Geometry } from '../../core/layout/model';
import { LIMITS } from '../../core/limits';
import { setGeometry } from '../state/geometry';
import { useGeometry } from '../state/selection';
import { NumberField } from '../ui';

/** Below any real page. It keeps the first digits of a size, as it is typed, from being folded and scanned. */
const SMALLEST_PAGE = 128;

export function GeometryControls() {
  const geometry = useGeometry();
  const bind = (key: keyof Geometry) => ({
    value: geometry[key],
    onChange: (value: number) => setGeometry({ [key]: value }, key),
  });

  return (
    <div className="geometry" role="group" aria-label="Geometry">
      <label>
        <span>Page size</span>
        <NumberField
          live
          min={SMALLEST_PAGE}
          max={LIMITS.rawPageSize - geometry.oobSize}
          {...bind('pageSize')}
        />
      </label>
      <span aria-hidden>+</span>
      <label>
        <span>OOB size</span>
        <NumberField live max={LIMITS.rawPageSize - geometry.pageSize} {...bind('oobSize')} />
      </label>
      <span aria-hidden>×</span>
      <label title="Pages per block">
        <span>Per block</span>
        <NumberField
          aria-label="Pages per block"
          min={1}
          max={LIMITS.pagesPerBlock}
          {...bind('pagesPerBlock')}
        />
      </label>
    </div>
  );
}
