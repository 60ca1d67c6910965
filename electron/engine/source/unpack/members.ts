/** Which file of an archive is the dump. */
import { InputError } from '../../../../core/errors';
import { formatSize } from '../../../../core/figures';

export interface Member {
  readonly name: string;
  readonly size: number;
}

const LISTED_MEMBERS = 20;
/** What macOS adds, and what people send along. */
const NEVER_A_DUMP =
  /(^|\/)(__MACOSX\/|\._|\.DS_Store$)|\.(md5|sha\d*|sums?|toml|json|md|pdf|jpe?g|png|html?|xml|ini)$/i;
/** A text may be a capture, unless it is this short. */
const NOTE = { name: /(\.(txt|log|nfo)|readme|sums)$/i, bytes: 16 * 1024 };

/** The plain files in the output of `7z l -slt`, which gives a paragraph of `Key = value` lines for each entry. */
export function membersIn(listing: string): Member[] {
  return listing.split('\n\n').flatMap((paragraph) => {
    const field = (key: string) => new RegExp(`(?:^|\\s)${key} = (.*)$`, 'm').exec(paragraph)?.[1];
    const [name, size] = [field('Path'), Number(/^Size = (\d+)$/m.exec(paragraph)?.[1])];
    const isLink = / l[rwx-]{9}/.test(field('Attributes') ?? '') || field('Link');
    return name !== undefined && size > 0 && !isLink ? { name, size } : [];
  });
}

export function chooseMember(members: readonly Member[], archive: string, wanted?: string): Member {
  const likely = members.filter(({ name }) => !NEVER_A_DUMP.test(name));
  const likelier = likely.filter(({ name, size }) => size > NOTE.bytes || !NOTE.name.test(name));
  const candidates = [likelier, likely].find(({ length }) => length > 0) ?? members;
  const exact = members.filter(({ name }) => name === wanted);
  const chosen =
    wanted === undefined
      ? candidates
      : exact.length > 0
        ? exact
        : members.filter(({ name }) => name.endsWith(`/${wanted}`));
  if (chosen.length === 1) return chosen[0];
  if (members.length === 0)
    throw new InputError(`The archive ${archive} holds no file with any bytes in it.`);
  if (exact.length > 1)
    throw new InputError(`The archive ${archive} holds "${wanted}" more than once. Unpack it first.`);

  const shown = chosen.length > 1 ? chosen : candidates;
  const list = shown
    .slice(0, LISTED_MEMBERS)
    .map(({ name, size }) => `${JSON.stringify(name)} (${formatSize(size)})`);
  const more = shown.length > LISTED_MEMBERS ? ` and ${shown.length - LISTED_MEMBERS} more` : '';
  const what =
    chosen.length === 0 ? `has no file "${wanted}". It holds` : 'holds several files that may be the dump:';
  throw new InputError(`The archive ${archive} ${what} ${list.join(', ')}${more}. Name one with --member.`);
}
