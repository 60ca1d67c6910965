import { signatureAt } from '../../formats/identify';

/** Controllers put up to this many bytes of their own before the data. */
export const LEAD_BYTES = 48;

/** Whether a format's signature starts a raw page, or follows the controller's own bytes. */
export function opensWithSignature(page: Uint8Array): boolean {
  return page.subarray(0, LEAD_BYTES).some((_, offset) => signatureAt(page, offset));
}
