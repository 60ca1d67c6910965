import { fieldOf } from '../../../codes/field';
import type { BchCode } from '../../../layout/model';
import { Random } from '../../../random';
import { agreementOn, type Draft, type Locator } from '../../sample/draft';
import { pagesAt } from '../../sample/site';
import { isEcho } from './identify';
import { polish } from './polish';
import { probesAround, probesAt, TIERS } from './tiers';
import { PAGES_PER_TRY, Scanner } from './scan';

/** With flips in a third of the codewords, about one try in six is on clean pages. */
const TRIES_PER_TURN = 24;
const TURNS = 6;
/** In the scanner's units, for one tier at one site. */
const MOST_COST = 4e7;

/** Finds further codewords once the polynomial is known. Their strength may differ. */
export function bchLocator({ poly, t }: BchCode): Locator {
  const field = fieldOf(poly);
  return (site, guesses, isGood = () => true) => {
    const pages = pagesAt(site);
    const random = new Random(site.start);
    const tiers = [
      ...(['painted', ...TIERS] as const).map((tier) => () => probesAt(site, tier, field.m)),
    ].toSpliced(3, 0, () => guesses.flatMap((guess) => probesAround(site, guess)));
    const scanners: Scanner[] = [];
    let best: { draft: Draft; support: number } | undefined;

    // The tiers take turns, since a cheap one that fails a few times is more often wrong than unlucky.
    for (let turn = 0; turn < TURNS; turn++) {
      for (const [index, probes] of tiers.entries()) {
        const scanner = (scanners[index] ??= new Scanner(site, probes(), field.m, pages));
        for (let i = 0; i < TRIES_PER_TURN; i++) {
          if (scanner.isEmpty || (turn * TRIES_PER_TURN + i) * scanner.cost > MOST_COST) break;
          const draft = scanner.scan(field, 1, pickPages(pages, random), (alpha, match) => {
            const found = isEcho(alpha, match) ? undefined : polish(alpha, match, site);
            if (found?.code.kind !== 'bch' || found.code.t < Math.min(t, 2)) return undefined;
            const { support } = agreementOn(found, pages);
            if (support <= (best?.support ?? 3)) return undefined;
            best = { draft: found, support };
            // Another codeword's counter may pass for this one's in half of the pages.
            return isGood(found) ? found : undefined;
          });
          if (draft) return draft;
        }
      }
    }
    return best?.draft;
  };
}

/** The pages of one try. Often neighbours, which on a chip with several layouts are more likely to share one. */
export function pickPages(pages: readonly Uint8Array[], random: Random): Uint8Array[] {
  const reach = random.below(2) === 0 ? pages.length : Math.min(pages.length, PAGES_PER_TRY);
  const first = random.below(pages.length - reach + 1);
  const picked = pages.slice(first, first + reach);
  const count = Math.min(reach, PAGES_PER_TRY);
  for (let i = 0; i < count; i++) {
    const other = i + random.below(reach - i);
    const page = picked[other];
    picked[other] = picked[i];
    picked[i] = page;
  }
  picked.length = count;
  return picked;
}
