/**
 * Packed C structs, declared once under the names that their upstream header gives them:
 *
 *     const NODE = struct('jffs2_unknown_node', { magic: u16, nodetype: u16, totlen: u32, hdr_crc: u32 });
 *     const { totlen, hdr_crc } = NODE.read(bytes, offset, 'big');
 *
 * typed-binary does the parsing. It knows no 64-bit fields, and reads on past the end of a view into the buffer
 * behind it, so this file adds those fields and the bounds check.
 */
import * as bin from 'typed-binary';
import { type ByteOrder, hasRoom, requireRoom, uint16At, uint32At, uint64At, uint8At } from './bytes';
import { beforeNul, utf8Bytes, utf8Text } from './text';

export { arrayOf, u8, u16, u32, u8Array as bytes } from 'typed-binary';

type Fields = Record<string, bin.AnySchema>;
type ValueOf<F extends Fields> = { readonly [K in keyof F]: FieldValue<F[K]> };
type FieldValue<S> = S extends { read(input: bin.ISerialInput): infer T } ? T : never;

/** What a struct's `read` gives: `type Node = Parsed<typeof NODE>`. */
export type Parsed<S> = S extends Struct<infer F> ? ValueOf<F> : never;

class FixedField<T> extends bin.Schema<T> {
  constructor(
    private readonly size: number,
    readonly read: (input: bin.ISerialInput) => bin.Parsed<T>,
    readonly write: (output: bin.ISerialOutput, value: bin.Parsed<T>) => void,
  ) {
    super();
  }

  measure(_: unknown, measurer: bin.IMeasurer = new bin.Measurer()): bin.IMeasurer {
    return measurer.add(this.size);
  }
}

/** Exact up to 2^53, which no size, offset or counter on a chip reaches. All ones reads as 2^64. */
export const u64 = new FixedField<number>(
  8,
  (input) => {
    const [first, second] = [input.readUint32(), input.readUint32()];
    return input.endianness === 'big' ? first * 2 ** 32 + second : second * 2 ** 32 + first;
  },
  (output, value) => {
    const halves = [Math.floor(value / 2 ** 32), value % 2 ** 32];
    for (const half of output.endianness === 'big' ? halves : halves.reverse()) output.writeUint32(half);
  },
);

/** `char name[size]`: UTF-8 up to the first NUL. Where the exact bytes matter, as in a file's name, use `bytes`. */
export function chars(size: number) {
  const field = bin.u8Array(size);
  return new FixedField<string>(
    size,
    (input) => utf8Text(beforeNul(field.read(input))),
    (output, text) => {
      const padded = new Uint8Array(size);
      padded.set(utf8Bytes(text));
      output.writeSlice(padded);
    },
  );
}

class Padding extends FixedField<undefined> {}

/** Bytes that are stepped over. */
export function padding(size: number): FixedField<undefined> {
  const skip = (stream: { skipBytes(count: number): void }) => {
    stream.skipBytes(size);
    return undefined;
  };
  return new Padding(size, skip, skip);
}

type FieldReader = (bytes: Uint8Array, offset: number, order: ByteOrder) => unknown;

/** A chip has millions of numbers, and making a stream to read them from costs far more than reading them. */
const NUMBER_READERS = new Map<bin.AnySchema, FieldReader>([
  [bin.u8, uint8At],
  [bin.u16, uint16At],
  [bin.u32, uint32At],
  [u64, uint64At],
]);

function readerOf(field: bin.AnySchema): FieldReader {
  return (
    NUMBER_READERS.get(field) ??
    ((bytes, byteOffset, endianness) => field.read(new bin.BufferReader(bytes, { byteOffset, endianness })))
  );
}

export class Struct<F extends Fields> {
  readonly size: number;
  /** For use as a field of another struct, or as the element of an `arrayOf`. */
  readonly field: bin.ObjectSchema<F>;
  private readonly offsets = new Map<keyof F, number>();
  private readonly readers: { key: string; offset: number; read: FieldReader }[] = [];
  /** Copies of one object share a shape, which keeps them small and quick. */
  private readonly blank: Record<string, unknown>;

  /** `fields` can be spread into a struct that starts with this one. */
  constructor(
    readonly name: string,
    readonly fields: F,
    private readonly order: ByteOrder,
  ) {
    this.field = bin.object(fields);
    let offset = 0;
    for (const [key, field] of Object.entries(fields)) {
      this.offsets.set(key, offset);
      if (!(field instanceof Padding)) this.readers.push({ key, offset, read: readerOf(field) });
      offset += field.measure(bin.MaxValue).size;
    }
    this.size = offset;
    this.blank = Object.fromEntries(Object.keys(fields).map((key) => [key, undefined]));
  }

  offsetOf(field: keyof F): number {
    return this.offsets.get(field) as number;
  }

  fits(bytes: Uint8Array, offset = 0): boolean {
    return hasRoom(bytes, offset, this.size);
  }

  /** Throws `Malformed` unless the struct fits. The result shares no memory with `bytes`. */
  read(bytes: Uint8Array, offset = 0, order = this.order): ValueOf<F> {
    requireRoom(bytes, offset, this.size, this.name);
    const value = { ...this.blank };
    for (const field of this.readers) value[field.key] = field.read(bytes, offset + field.offset, order);
    return value as never;
  }

  /** Of a struct that may be cut short, the fields that are whole. The others are undefined. */
  readWhatFits(bytes: Uint8Array, order = this.order): Partial<ValueOf<F>> {
    const padded = new Uint8Array(this.size);
    padded.set(bytes.subarray(0, this.size));
    const ends = [...this.offsets.values(), this.size].slice(1);
    const entries = Object.entries(this.read(padded, 0, order));
    return Object.fromEntries(entries.filter((_, index) => ends[index] <= bytes.length)) as never;
  }

  /** Fields that `value` leaves out are zeros. */
  encode(value: Partial<ValueOf<F>>, order = this.order): Uint8Array {
    const bytes = new Uint8Array(this.size);
    const whole = { ...this.read(bytes), ...value };
    this.field.write(new bin.BufferWriter(bytes, { endianness: order }), whole as never);
    return bytes;
  }
}

/** `order` is what `read` and `encode` take when they are given none. */
export function struct<F extends Fields>(name: string, fields: F, order: ByteOrder = 'little'): Struct<F> {
  return new Struct(name, fields, order);
}
