const MAX_NAME_LENGTH = 64;

/** Names that can stand in a config: printable, not empty, and unlike each other and those `taken`. */
export function withUniqueNames<T extends { name: string }>(
  items: readonly T[],
  taken: readonly string[] = [],
): T[] {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  return items.map((item, index) => {
    const base = [...printable(item.name).trim()].slice(0, MAX_NAME_LENGTH).join('') || `partition${index}`;
    let name = base;
    for (let suffix = 2; used.has(name.toLowerCase()); suffix++) name = `${base}_${suffix}`;
    used.add(name.toLowerCase());
    return { ...item, name };
  });
}

/**
 * Puts "_" for bytes that were not UTF-8, and for characters that steer a terminal or reorder a line. The two
 * joiners stay, since Persian and Indic words are spelt with them.
 */
export function printable(text: string): string {
  return text.replace(/(?!\p{Join_Control})[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffd]/gu, '_');
}
