import { defaultsOf } from '../../description';
import { SPARE_FIELD, type Layout, type Range, type SpareField } from '../model';
import { intersect, subtract } from '../ranges';
import { withRange } from './lists';

/** Adds an empty field, under a name that no other has. */
export function addSpareField(layout: Layout): Layout {
  const { spareFields } = layout;
  let number = spareFields.length + 1;
  while (spareFields.some(({ name }) => name === `field${number}`)) number++;
  const field = { name: `field${number}`, ranges: [], ...defaultsOf(SPARE_FIELD) } as unknown as SpareField;
  return { ...layout, spareFields: [...spareFields, field] };
}

/** Takes the bits of `range` from all fields, and gives them to the one at `index`, if one is named. */
export function paintSpareFields(layout: Layout, range: Range, index?: number): Layout['spareFields'] {
  if (index !== undefined && index >= layout.spareFields.length)
    return paintSpareFields(addSpareField(layout), range, index);
  return layout.spareFields.map((field, each) => {
    if (each === index) return { ...field, ranges: withRange(field.ranges, range) };
    return intersect(field.ranges, [range]).length > 0
      ? { ...field, ranges: subtract(field.ranges, [range]) }
      : field;
  });
}
