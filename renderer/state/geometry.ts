import type { Geometry } from '../../core/layout/model';
import { editConfig } from './document';
import { refitToGeometry } from './origins';

/** A chip has one geometry, so this changes every layout. */
export function setGeometry(changes: Partial<Geometry>, gesture?: unknown) {
  editConfig(
    (config) => ({
      ...config,
      layouts: config.layouts.map((layout) =>
        refitToGeometry({ ...layout, geometry: { ...layout.geometry, ...changes } }),
      ),
    }),
    gesture,
  );
}
