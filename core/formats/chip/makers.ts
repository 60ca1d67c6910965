const MAKERS: Readonly<Record<number, string>> = {
  0x01: 'AMD/Spansion',
  0x20: 'ST',
  0x2c: 'Micron',
  0x45: 'SanDisk',
  0x89: 'Intel',
  0x98: 'Toshiba',
  0xad: 'Hynix',
  0xc2: 'Macronix',
  0xc8: 'ESMT',
  0xec: 'Samsung',
  0xef: 'Winbond',
};

export function makerName(id: number): string | null {
  return MAKERS[id] ?? null;
}
