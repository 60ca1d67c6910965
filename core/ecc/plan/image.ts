const ALIGNMENT = 64;

/** A plan's bytes, laid out for the address in the kernel's memory that they will be copied to. */
export class Image {
  private readonly pieces: { address: number; bytes: Uint8Array }[] = [];

  constructor(private next: number) {}

  get end(): number {
    return this.next;
  }

  /** Returns the address. The data is not copied, so tables can be shared between plans. */
  add({ buffer, byteOffset, byteLength }: ArrayBufferView): number {
    const address = this.next;
    this.pieces.push({ address, bytes: new Uint8Array(buffer, byteOffset, byteLength) });
    this.next += Math.ceil(byteLength / ALIGNMENT) * ALIGNMENT;
    return address;
  }

  /** Returns the addresses of its start and its end. */
  addList(data: ArrayBufferView): [number, number] {
    const address = this.add(data);
    return [address, address + data.byteLength];
  }

  copyTo(memory: Uint8Array): void {
    for (const { address, bytes } of this.pieces) memory.set(bytes, address);
  }
}

/** Records of `../assembly/plan.ts`, back to back. The fields must be given in the order declared there. */
export function records(...items: readonly Readonly<Record<string, number>>[]): Int32Array {
  return Int32Array.from(items.flatMap((item) => Object.values(item)));
}
