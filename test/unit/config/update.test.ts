import { describe, expect, it } from 'vitest';
import { parseConfig, serializeConfig, updateConfigText } from '../../../core/config';
import { makeLayout } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { hasShared, sharedBytes, sharedNames } from '../../support/shared';
import { CONFIG, edited, LAYOUT, withLayout, withLayoutLines } from './samples';

const { config } = parseConfig(CONFIG);
const [boot, data] = config.partitions;
const commentsOf = (text) => text.match(/#.*/g) ?? [];

function update(text, next) {
  const updated = updateConfigText(text, next);
  expect(parseConfig(updated).config).toEqual(next);
  return updated;
}

describe('updating an opened config', () => {
  it('changes only the value that changed', () => {
    const next = { ...config, partitions: [{ ...boot, endBlock: 7 }, data] };
    expect(update(CONFIG, next)).toBe(edited('endblock = 3', 'endblock = 7'));
  });

  it('keeps CRLF', () => {
    const crlf = (text) => text.replaceAll('\n', '\r\n');
    expect(update(crlf(CONFIG), withLayout({ strict: false }))).toBe(
      crlf(withLayoutLines('ecc_strict = false')),
    );
  });

  it('renames a partition and a layout in place', () => {
    const next = {
      layouts: [{ ...LAYOUT, name: 'two words' }],
      partitions: [boot, { ...data, name: 'rootfs' }].map((each) => ({ ...each, layout: 'two words' })),
    };
    const updated = update(CONFIG, next);
    expect(updated).toContain('# the file system\n[rootfs]');
    expect(updated).toContain('# two codewords\n["two words"]');
    expect(commentsOf(updated)).toEqual(commentsOf(CONFIG));
  });

  it('removes a partition but not its comments, and adds one at the end', () => {
    const removed = update(CONFIG, { ...config, partitions: [data] });
    expect(removed).toContain('"bch4"\n\n# the boot ROM reads four\n\n# the file system');
    expect(update(removed, { ...config, partitions: [data, boot] })).toMatch(/\n\n\[boot]\n[^[]*$/);
  });

  describe('in a list with comments', () => {
    const text = edited(
      '  [[1026, 1033]],\n  [[1040, 1047]],\n',
      '  [[0x402, 1033]], # one\n  # two\n  [[1040, 1047]]\n',
    );
    const [first, second] = LAYOUT.codewords;
    const third = { message: [], parity: [byteRange(1, 2)] };

    it.each([
      ['changes', [first, third], '  [[0x402, 1033]], # one\n  # two\n  [[1, 2]]\n'],
      [
        'appends',
        [first, second, third],
        '  [[0x402, 1033]], # one\n  # two\n  [[1040, 1047]],\n  [[1, 2]],\n',
      ],
      [
        'inserts',
        [third, first, second],
        '  [[1, 2]],\n  [[0x402, 1033]], # one\n  # two\n  [[1040, 1047]]\n',
      ],
      ['removes', [first], '  [[0x402, 1033]], # one\n  # two\n'],
    ])('%s an item and leaves the others', (_, codewords, items) => {
      expect(update(text, withLayout({ codewords }))).toContain(`ecc = [\n${items}]\n`);
    });

    it('keeps them when the key goes', () => {
      const updated = update(text, withLayout({ codewords: [], code: undefined }));
      expect(commentsOf(updated)).toEqual(commentsOf(text));
    });
  });

  it.each([
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['mixed line ends', (text) => text.replace(/(poly.*|endblock.*)\n/g, '$1\r\n')],
    ['no last line end', (text) => text.trimEnd()],
    ['a fence and no-break spaces', (text) => `\`\`\`toml\n${text.replaceAll(' = ', '\u00A0= ')}\`\`\`\n`],
    ['a key in capitals', (text) => text.replace('endblock', 'ENDBLOCK')],
  ])('keeps %s', (_, spell) => {
    const next = { ...config, partitions: [{ ...boot, endBlock: 7 }, data] };
    expect(update(spell(CONFIG), next)).toBe(spell(edited('endblock = 3', 'endblock = 7')));
  });

  it('renames a code table whose name would mislead, and keeps a name that the user chose', () => {
    const next = withLayout({ code: { kind: 'bch', t: 3, poly: 0x201b } });
    expect(update(CONFIG, next)).toContain('[bch3]\nt = 3\npoly = 8219  # x^13');
    expect(update(CONFIG.replaceAll('bch4', 'vendor'), next)).toContain('[vendor]\nt = 3');
  });

  it('makes nandtool stop once it would misread, and lets it read again afterwards', () => {
    const swapped = update(CONFIG, withLayout({ swaps: [[0, 1024]] }));
    expect(swapped).toContain('swapped bytes.\nblock_pages = 64  # from the data sheet');
    expect(update(swapped, config)).toBe(CONFIG);
  });

  it.each([`dump_skip = 16\n${CONFIG}`, withLayoutLines('ecc_mask = "00FF"')])(
    'makes nandtool stop for a key that was typed by hand',
    (text) => {
      expect(update(text, parseConfig(text).config)).not.toContain('pages_per_block');
    },
  );

  it("drops nandtool's switches once the layout no longer needs them", () => {
    const text = withLayoutLines('ecc_invert = true\necc_reverse = false\nleft_shift_ecc_buf = 4');
    expect(update(text, config)).toBe(withLayoutLines('ecc_reverse = false'));
  });

  it.each([
    ['inline', 'ecc_algorithm = { t = 4, poly = 8219 }'],
    ['dotted', 'ecc_algorithm.t = 4\necc_algorithm.poly = 8219'],
    ['nested', '[main.ecc_algorithm]\nt = 4\npoly = 8219'],
  ])('keeps the comments around a code that is %s', (_, code) => {
    const text = edited('ecc_algorithm = "bch4"', code);
    expect(update(text, withLayout({ strict: false }))).toContain(code);
    const updated = update(text, withLayout({ code: { kind: 'bch', t: 4, poly: 0x2027 } }));
    expect(commentsOf(updated)).toEqual(commentsOf(CONFIG));
  });

  it('refuses to write over a text that cannot be read', () => {
    expect(() => updateConfigText(edited('= "bch4"', '= "bch9"'), config)).toThrow('has an error');
    expect(updateConfigText('', config)).toBe(serializeConfig(config));
  });
});

describe.skipIf(!hasShared).each(sharedNames('nandtool/configs'))("nandtool's %s", (name) => {
  const open = () => parseConfig(Buffer.from(sharedBytes('nandtool/configs', name)).toString());

  it('is saved as it was opened', () => {
    const { config, text } = open();
    expect(updateConfigText(text, config)).toBe(text);
  });

  it('keeps every comment through a repainting', () => {
    const { config, text } = open();
    const layouts = config.layouts.map((layout) =>
      makeLayout(layout.geometry, { name: layout.name, user: [byteRange(0, 100)] }),
    );
    expect(commentsOf(update(text, { ...config, layouts }))).toEqual(commentsOf(text));
  });
});
