/** The format as a JSON Schema, for editors. `npm run schema` writes it to the docs. */
import { fixedBound, isTableShape, type Shape } from '../description';
import { isRequired, KEYS, TABLE_SHAPES, tableKinds, type KeyField } from './keys';

type Schema = Readonly<Record<string, unknown>>;

const reference = (name: string) => ({ $ref: `#/definitions/${name}` });
const arrayOf = (items: Schema) => ({ type: 'array', items });
const pairOf = (items: Schema) => ({ ...arrayOf(items), minItems: 2, maxItems: 2 });
const objectOf = (properties: Schema, required = Object.keys(properties)) => ({
  type: 'object',
  required,
  additionalProperties: false,
  properties,
});

const COUNT = { type: 'integer', minimum: 0 };
const HEX = { type: 'string', pattern: '^(0[xX])?[0-9A-Fa-f\\s]*$' };

const RANGES = {
  range: {
    description: 'Bytes [start, end) of the raw page, or { bits = [start, end] }.',
    anyOf: [pairOf(COUNT), objectOf({ bits: pairOf(COUNT) })],
  },
  fill: {
    description: 'Message bytes that the encoder supplies but the chip does not store.',
    ...objectOf({ fill: { ...COUNT, maximum: 0xff }, bytes: COUNT }),
  },
};

function schemaOf(shape: Shape, isItem = false): Schema {
  switch (shape.kind) {
    case 'integer':
      return {
        type: 'integer',
        minimum: fixedBound(shape.bounds.least),
        maximum: fixedBound(shape.bounds.most),
      };
    case 'flag':
      return { type: 'boolean' };
    case 'text':
      return { type: 'string' };
    case 'choice':
      return { enum: shape.choices };
    case 'words':
      return { type: 'string', pattern: `^(\\s*(${shape.pattern.source}))*\\s*$` };
    case 'bytes':
      return HEX;
    case 'mask':
      return { anyOf: [{ enum: shape.words }, HEX] };
    case 'range':
      return shape.orFill ? { anyOf: [reference('range'), reference('fill')] } : reference('range');
    case 'pair':
      return pairOf(schemaOf(shape.item));
    case 'list': {
      const item = schemaOf(shape.item, true);
      // A key's own ranges may be grouped in brackets, as nandtool wants for user_data.
      return arrayOf(shape.item.kind === 'range' && !isItem ? { anyOf: [item, arrayOf(item)] } : item);
    }
    case 'record':
    case 'variants':
      return { anyOf: [{ type: 'string' }, ...tableKinds(shape).map(({ name }) => reference(name))] };
  }
}

function propertyOf(field: KeyField): Schema {
  const { type, about, numbered, optional } = field;
  let schema = schemaOf(type);
  if (numbered)
    schema = { type: 'object', propertyNames: { pattern: '^[1-9][0-9]*$' }, additionalProperties: schema };
  else if (optional && isTableShape(type))
    schema = { anyOf: [...(schema.anyOf as Schema[]), { const: false }] };
  // Draft 7 ignores all that stands beside a reference.
  return { description: about, default: field.default, ...('$ref' in schema ? { allOf: [schema] } : schema) };
}

function tableOf(keys: readonly KeyField[]): Schema {
  const required = keys.filter((field) => isRequired(field) && !field.alias).map(({ key }) => key);
  return objectOf(Object.fromEntries(keys.map((field) => [field.key, propertyOf(field)])), required);
}

export function configJsonSchema(): Schema {
  const kinds = TABLE_SHAPES.flatMap(tableKinds);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'nandscope config',
    ...tableOf(KEYS.top),
    additionalProperties: { anyOf: kinds.map(({ name }) => reference(name)) },
    definitions: { ...RANGES, ...Object.fromEntries(kinds.map(({ name, keys }) => [name, tableOf(keys)])) },
  };
}
