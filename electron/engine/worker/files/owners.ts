/** From a byte of a partition up to the file that holds it: the reverse of `origin`. */
import { memoize } from '../../../../core/memoize';
import type { Run, VolumePlan } from '../../../../core/volume';
import { ReverseIndex } from '../../../../core/volume/reverse';
import { unpack } from '../parcel';
import { planIn } from './stored';
import type { Shelf } from './types';

const SHELVES_KEPT = 16;

export interface Owner {
  readonly shelf: number;
  readonly entry: number;
  /** In the file. For a byte of a packed unit, that is the unit's start. */
  readonly offset: number;
}

const layersOf = (plan: VolumePlan): (readonly Run[])[] =>
  plan.kind === 'runs' ? [...layersOf(plan.of), plan.runs] : [];

/** From the partition upwards. The last has one list of runs for each entry. */
const indexesOf = memoize(
  SHELVES_KEPT,
  ({ stored }: Shelf) => stored.plan.id,
  ({ stored, batches }) => {
    function* files() {
      for (const { contents } of batches) yield* unpack(contents).map(({ runs = [] }) => runs);
    }
    return [
      ...layersOf(planIn(stored.plan)).map((runs) => new ReverseIndex([runs])),
      new ReverseIndex(files()),
    ];
  },
);

/** For each offset in the shelves' partition, the owner in each shelf that has one. */
export function ownersOf({
  shelves,
  offsets,
}: {
  shelves: readonly Shelf[];
  offsets: readonly number[];
}): Owner[][] {
  const owners = offsets.map((): Owner[] => []);
  shelves.forEach((each, shelf) => {
    const indexes = indexesOf(each);
    offsets.forEach((offset, i) => {
      let found: ReturnType<ReverseIndex['find']> = { list: 0, offset };
      for (const index of indexes) found &&= index.find(found.offset);
      if (found) owners[i].push({ shelf, entry: found.list, offset: found.offset });
    });
  });
  return owners;
}
