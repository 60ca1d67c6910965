/** `bytes` is empty where a line gives only the address at which the listing ends. */
export type ListedLine = { readonly address?: number; readonly bytes: Uint8Array } | 'repeat' | 'garbled';

export interface ListingForm {
  /** For the report, such as "Intel HEX". */
  readonly name: string;
  /** Of a whole row, where rows are of one width. */
  readonly rowBytes?: number;
  /** Its rows have no addresses. */
  readonly isBare?: boolean;
  /** Its writers leave erased stretches out, and a checksum vouches for each address. */
  readonly isSparse?: boolean;
  /** Undefined for prompts and other noise. */
  read(line: string): ListedLine | undefined;
}

/** Fewer rows may be quoted in any text. */
export const FEWEST_ROWS = 4;
