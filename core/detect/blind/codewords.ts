/** Finds all codewords of a page from its first, with the spare bytes that only a larger sample shows. */
import type { Code } from '../../layout/model';
import type { SamplePage } from '../evidence';
import { agreementOn, isSupported, isWorn, type Draft, type Locator } from '../sample/draft';
import { firstBitOnTop, inOrders, type Orders, type Survey } from '../sample/survey';
import { descramble, withRestarts } from '../scrambling/known';
import { withSeldomSpare } from './bch/adopt';
import { bchLocator } from './bch/locate';
import { hammingLocator, withBestCode } from './hamming';
import { withRegularStarts } from './regular';
import { reedSolomonLocator } from './rs/locate';
import type { Hit } from './search';
import { withSharedSpare } from './shared-spare';
import { tilePage } from './tile';
import { paintedMessages, SEARCH_PAGES, surveyView, type Knowledge, type View } from './views';

interface Codewords {
  /** The one under which they hold, which may differ from the one that showed the first. */
  readonly view: View;
  readonly survey: Survey;
  readonly drafts: readonly Draft[];
}

function locatorFor(code: Code, { codes }: Knowledge): Locator {
  if (code.kind === 'bch') return bchLocator(code);
  return code.kind === 'rs'
    ? reedSolomonLocator({ polynomials: [code.poly], reach: 'apart', strength: code.t })
    : hammingLocator(codes, [code.step]);
}

const readIn = (orders: Orders, { geometry }: View, pages: readonly SamplePage[]) =>
  pages.map(({ bytes }) => firstBitOnTop(bytes, geometry, orders));

/** One page can tell where a run lies only if the code has several roots to confirm it. */
const withRunsOf = (pages: readonly Uint8Array[], { drafts, survey }: Codewords) =>
  drafts[0].code.kind === 'bch' && drafts[0].code.t > 1 ? withSeldomSpare(drafts, survey, pages) : drafts;

/**
 * Within one row of a key, scrambled spare bytes are constant. If the ECC came after that key, the other rows show
 * them, and the codewords then hold in all pages as they are stored.
 */
function acrossRows(inRow: Codewords, orders: Orders, wider: readonly SamplePage[]): Codewords | undefined {
  const { period = 1, ...rest } = inRow.view;
  const view = { ...rest, pages: wider.slice(0, SEARCH_PAGES) };
  const pages = readIn(orders, view, wider);
  const drafts = withRunsOf(pages, inRow);
  const holdsAcross = (draft: Draft) => {
    const agreement = agreementOn(draft, pages.slice(0, SEARCH_PAGES));
    const rows = agreement.clean.map((page) => wider[pages.indexOf(page)].index % period);
    return isSupported(agreement) && new Set(rows).size > 1;
  };
  return drafts.every(holdsAcross) ? { view, survey: inOrders(surveyView(view), orders), drafts } : undefined;
}

export function findCodewords(
  given: View,
  { draft: first, orders }: Hit,
  knowledge: Knowledge,
  wider: readonly SamplePage[],
): Codewords {
  const { code } = first;
  const key = given.key && {
    ...given.key,
    scrambler: withRestarts(given.key.scrambler, first, orders, given.geometry, given.pages),
  };
  const view = { ...given, key };
  const survey = inOrders(surveyView(view), orders);
  const tiled = tilePage(survey, first, locatorFor(code, knowledge), paintedMessages(knowledge));
  if (code.kind === 'hamming')
    return { view, survey, drafts: withBestCode(tiled, code.step, survey.pages, knowledge.codes) ?? tiled };

  const regular = { view, survey, drafts: withRegularStarts(tiled, survey.pages) };
  const across = view.period && acrossRows(regular, orders, wider);
  if (across) return across;

  const stored = readIn(
    orders,
    view,
    view.period ? view.pages : key ? descramble(wider, key.scrambler) : wider,
  );
  // Of a worn chip, only the survey's pages have been healed.
  const hasWear = isWorn(agreementOn(tiled[0], stored.slice(0, survey.pages.length)));
  const pages = hasWear ? [...survey.pages, ...stored] : stored;
  const grown = withRunsOf(pages, { ...regular, drafts: withSharedSpare(regular.drafts, survey, pages) });
  return { view, survey, drafts: withRegularStarts(grown, pages) };
}
