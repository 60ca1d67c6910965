/**
 * The names that Windows cannot hold. Node gets past its checks, and would make files that no other program can open
 * or delete. With a colon it would write a hidden stream of another file.
 */

const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)/i;
const FORBIDDEN = /[<>:"/\\|?*\p{Cc}]/u;

export const isDeviceName = (name: string) => DEVICE.test(name);

export function whyWindowsRefuses(name: string): string | undefined {
  if (isDeviceName(name)) return `Windows keeps the name "${name}" for a device`;
  if (FORBIDDEN.test(name)) return 'a name on Windows cannot hold any of < > : " | ? *';
  return /[. ]$/.test(name) ? 'a name on Windows cannot end in a dot or a space' : undefined;
}

/** Windows gives "long name.txt" a second name such as "LONGNA~1.TXT". Writing to that one overwrites the file. */
export const looksLikeShortName = (name: string) => /^(?=[^.]{1,8}(\.[^.]{1,3})?$)[^.]*~\d+(\.|$)/.test(name);
