import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';

/** A large value in shared memory. It is compact, and passes between threads without being copied. */
export interface Parcel<Value> {
  readonly id: string;
  readonly bytes: Uint8Array;
  /** Only for the type. */
  readonly holds?: Value;
}

export function pack<Value>(value: Value): Parcel<Value> {
  const serialized = serialize(value);
  const bytes = new Uint8Array(new SharedArrayBuffer(serialized.length));
  bytes.set(serialized);
  return { id: randomUUID(), bytes };
}

export function unpack<Value>({ bytes }: Parcel<Value>): Value {
  return deserialize(bytes);
}
