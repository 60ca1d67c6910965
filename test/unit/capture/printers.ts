/** Prints raw pages as the real programs do. */
export interface Sizes {
  pageSize: number;
  oobSize: number;
}

const digits = (value: number, count: number) => value.toString(16).padStart(count, '0');
const pairs = (bytes: Uint8Array) => Array.from(bytes, (byte) => digits(byte, 2)).join(' ');
const halves = (row: Uint8Array) => `${pairs(row.subarray(0, 8))}  ${pairs(row.subarray(8))}`;
const ascii = (row: Uint8Array) =>
  Array.from(row, (b) => (b >= 32 && b < 127 ? String.fromCharCode(b) : '.')).join('');

export function rows(
  bytes: Uint8Array,
  width: number,
  print: (row: Uint8Array, offset: number) => string,
): string[] {
  return Array.from({ length: Math.ceil(bytes.length / width) }, (_, i) =>
    print(bytes.subarray(i * width, (i + 1) * width), i * width),
  );
}

type Printer = (data: Uint8Array, oob: Uint8Array, address: number) => string[];

export const PRINTERS = {
  'nand dump': (data, oob, address) => [
    `=> nand dump ${address.toString(16)}`,
    `Page ${digits(address, 8)} dump:`,
    ...rows(data, 16, (row) => `\t${halves(row)}`),
    'OOB:',
    ...rows(oob, 8, (row) => `\t${pairs(row)}`),
  ],
  'nand dump with text': (data, oob, address) => [
    '',
    `Page at offset ${digits(address, 8)} dump:`,
    ...rows(data, 16, (row, at) => `${digits(address + at, 8)}: ${pairs(row)}  ${ascii(row)}`),
    '',
    'OOB:',
    ...rows(oob, 8, (row, at) => `${digits(at, 8)}: ${pairs(row)}  ${ascii(row)}`),
  ],
  'mtd dump': (data, oob, address) => [
    `Dump ${data.length} data bytes from 0x${digits(address, 8)}:`,
    ...rows(data, 16, (row, at) => `0x${digits(address + at, 8)}:\t${halves(row)} `),
    `Dump ${oob.length} OOB bytes from page at 0x${digits(address, 8)}:`,
    ...rows(oob, 16, (row, at) => `0x${digits(at, 8)}:\t${halves(row)} `),
  ],
  'nanddump -p': (data, oob, address) => [
    ...rows(data, 16, (row, at) => `0x${digits(address + at, 8)}: ${pairs(row)}`),
    ...rows(oob, 16, (row) => `  OOB Data: ${pairs(row)}`),
  ],
  'nanddump -c': (data, oob, address) => [
    ...rows(data, 16, (row, at) => `0x${digits(address + at, 8)}: ${pairs(row)}  |${ascii(row)}|`),
    ...rows(oob, 16, (row) => `  OOB Data: ${pairs(row).padEnd(47)}  |${ascii(row)}|`),
  ],
} satisfies Record<string, Printer>;

export type Style = keyof typeof PRINTERS;

/** The lines of each page. */
export function printPages(
  style: Style,
  raw: Uint8Array,
  { pageSize, oobSize }: Sizes,
  firstAddress = 0,
): string[][] {
  const pageBytes = pageSize + oobSize;
  return Array.from({ length: raw.length / pageBytes }, (_, index) => {
    const page = raw.subarray(index * pageBytes, (index + 1) * pageBytes);
    return PRINTERS[style](
      page.subarray(0, pageSize),
      page.subarray(pageSize),
      firstAddress + index * pageSize,
    );
  });
}
