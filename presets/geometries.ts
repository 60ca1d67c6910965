import { findGeometries } from '../core/detect/geometry';
import type { Window } from '../core/detect/sample/windows';
import type { GeometryGuess, GeometryHints } from '../core/detect/result';
import type { ByteSource } from '../core/source';
import { KNOWN_SCRAMBLERS } from './scramblers';

/** The geometries that a dump may have, best first, with the help of the scramblers that are known. */
export function geometriesOf(source: ByteSource, hints: GeometryHints, windows?: Window[]): GeometryGuess[] {
  return findGeometries(source, hints, windows, KNOWN_SCRAMBLERS);
}
