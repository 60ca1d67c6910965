import { fieldOf } from '../../../ecc/field';
import type { BchCode, BitOrder } from '../../../layout/model';
import { Random } from '../../../random';
import type { Locator } from '../draft';
import { pagesAt, probesAt, TIERS } from '../probes';
import { countRoots } from './identify';
import { Root } from './root';
import { Scanner, type Triple } from './scan';
import { draftOf } from './trim';

/** With flips in a third of the codewords, three in ten triples are clean, so these all fail once in 5000. */
const TRIPLES = 24;
/** The tiers take turns, since a cheap one that fails on a few triples is more often wrong than unlucky. */
const TRIPLES_PER_TURN = 8;

export function bchLocator(code: BchCode, order: BitOrder): Locator {
  const root = new Root(fieldOf(code.poly), 1, order);
  return (site) => {
    const pages = pagesAt(site);
    if (pages.length < 4) return undefined;
    const random = new Random(site.start);
    const scanners: Scanner[] = [];
    for (let tried = 0; tried < TRIPLES; tried += TRIPLES_PER_TURN) {
      for (const [index, tier] of (['painted', ...TIERS] as const).entries()) {
        scanners[index] ??= new Scanner(site, probesAt(site, tier), site.free, pages);
        for (let turn = 0; turn < TRIPLES_PER_TURN; turn++) {
          const match = scanners[index].scan(root, pickTriple(pages, random));
          if (!match || countRoots(root, match, Math.min(code.t, 4)) < Math.min(code.t, 4)) continue;
          const draft = draftOf(match, code, order, site.claimed);
          if (draft) return draft;
        }
      }
    }
    return undefined;
  };
}

/** Often neighbours, which on a chip with several layouts are more likely to share one. */
export function pickTriple(pages: readonly Uint8Array[], random: Random): Triple {
  const reach = random.below(2) === 0 ? pages.length : Math.min(pages.length, 8);
  const first = random.below(pages.length);
  const second = 1 + random.below(reach - 1);
  const third = 1 + ((second + random.below(reach - 2)) % (reach - 1));
  return [pages[first], pages[(first + second) % pages.length], pages[(first + third) % pages.length]];
}
