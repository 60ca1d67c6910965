/** Sets variables in U-Boot's environment, whose form core/formats/known/environment.ts explains. */
import { concatUint8Arrays } from 'uint8array-extras';
import { uint32At } from '../binary/bytes';
import { crc32 } from '../binary/crc';
import { utf8Bytes, utf8Text } from '../binary/text';
import { InputError } from '../errors';
import { formatCount } from '../figures';
import { type Environment, readEnvironment } from '../formats/known/environment';
import { readerOf } from '../formats/reader';
import { readBytes } from '../source';
import type { Volume } from '../volume';

export interface Variable {
  readonly name: string;
  /** An empty one removes the variable, as with `fw_setenv`. */
  readonly value: string;
}

export interface PlacedEnvironment extends Environment {
  readonly offset: number;
}

/** Those whose CRC holds. U-Boot erases its environment to save it, so on NAND each starts a block. */
export function environmentsIn(volume: Volume): PlacedEnvironment[] {
  const read = readerOf(volume);
  const found: PlacedEnvironment[] = [];
  for (let offset = 0; offset < volume.size; offset += volume.blockSize || volume.size) {
    const environment = readEnvironment((at, length) => read(offset + at, length));
    if (environment) found.push({ ...environment, offset });
  }
  return found;
}

/** Each `name=value` as it is stored, with its NUL. Values need not be UTF-8. */
function* entriesOf(text: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; text[at] !== 0;) {
    const end = text.indexOf(0, at) + 1;
    yield text.subarray(at, end);
    at = end;
  }
}

/** The whole environment with the variables set and a new CRC. The others keep their bytes and their order. */
export function withVariables(
  volume: Volume,
  found: PlacedEnvironment,
  variables: readonly Variable[],
): Uint8Array {
  const { offset, size, textStart, textEnd } = found;
  const bytes = readBytes(volume, offset, size);
  const isLittleEndian = uint32At(bytes, 0, 'little') === crc32(bytes.subarray(textStart));
  const entries = [...entriesOf(bytes.slice(textStart))];
  for (const { name, value } of variables) {
    const isOld = (entry: Uint8Array) => utf8Text(entry).startsWith(`${name}=`);
    const place = entries.findIndex(isOld);
    entries.forEach((entry, i) => isOld(entry) && (entries[i] = new Uint8Array()));
    if (value !== '') entries[place < 0 ? entries.length : place] = utf8Bytes(`${name}=${value}\0`);
  }
  const text = concatUint8Arrays([...entries, Uint8Array.of(0)]);
  if (text.length > size - textStart) {
    throw new InputError(
      `The variables take ${formatCount(text.length)} bytes, but the environment holds only ${formatCount(size - textStart)}.`,
    );
  }
  const oldEnd = textEnd + '\0\0'.length;
  bytes.fill(oldEnd < size ? bytes[size - 1] : 0, textStart, oldEnd).set(text, textStart);
  new DataView(bytes.buffer).setUint32(0, crc32(bytes.subarray(textStart)), isLittleEndian);
  return bytes;
}
