import { describe, expect, it } from 'vitest';
import { ConfigError, parseConfig } from '../../../core/config';
import { InputError } from '../../../core/errors';
import { outputParts } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { LIMITS } from '../../../core/limits';
import { Random } from '../../../core/random';
import { CONFIG, edited, LAYOUT, withLayoutLines } from './samples';

const clean = parseConfig(CONFIG).config;
const layoutOf = (text) => parseConfig(text).config.layouts[0];
const said = (text) => parseConfig(text).diagnostics.map(({ line, message }) => `${line}: ${message}`);
const refusal =
  (text, options = {}) =>
  () =>
    parseConfig(text, { file: 'a.toml', complete: true, ...options });

describe('a nandtool config', () => {
  it('gives the model', () => {
    expect(parseConfig(CONFIG)).toEqual({
      config: {
        layouts: [LAYOUT],
        partitions: [
          { name: 'boot', startBlock: 0, endBlock: 3, layout: 'main' },
          { name: 'data', startBlock: 4, endBlock: -1, layout: 'main' },
        ],
      },
      diagnostics: [],
      text: CONFIG,
    });
  });

  it.each([
    ['ecc_protected_data_invert', { messageOrder: 'lsb' }, 'ecc_protected_data_reverse'],
    ['ecc_protected_data_reverse', { invertMessage: true }, 'ecc_protected_data_invert'],
    ['ecc_invert', { parityOrder: 'lsb' }, 'ecc_reverse'],
    ['ecc_reverse', { invertParity: true }, 'ecc_invert'],
  ])('takes a lone %s as nandtool does, and says so', (key, fields, other) => {
    const text = withLayoutLines(`${key} = true`);
    expect(layoutOf(text)).toEqual({ ...LAYOUT, ...fields });
    expect(said(text)).toEqual([expect.stringMatching(new RegExp(`^24: .*${key} .*set ${other} instead`))]);
    expect(said(withLayoutLines(`${key} = true\n${other} = true`))).toEqual([]);
  });

  it.each([
    ['a shift other than 4', withLayoutLines('left_shift_ecc_buf = 2'), {}, /^24: .*only when it is 4/],
    ['0 for false', withLayoutLines('ecc_strict = 0'), { strict: false }, /^24: .*read as false/],
    ['"false" in quotes', withLayoutLines('ecc_strict = "false"'), {}, /^24: .*read as true/],
    ['a mistyped key', withLayoutLines('ecc_strikt = false'), {}, /^24: .*Did you mean "ecc_strict"/],
    ['a foreign key', withLayoutLines('blocksize = 1'), {}, /^24: .*"blocksize" is not a key/],
    ['a misplaced key', `${CONFIG}ecc_strict = false`, {}, /^35: .*belongs in a layout's table/],
    ['a miscased key', edited('oobsize', 'OobSize'), {}, /^11: .*read as "oobsize"/],
    ['a miscased top key', edited('partitions', 'PARTITIONS'), {}, /^2: .*read as "partitions"/],
    ['a miscased table', edited('[bch4]', '[BCH4]'), {}, /^23: .*read as "BCH4"/],
    ['an unlisted partition', `${CONFIG}[bios]\nstartblock = "?"`, {}, /^35: .*add "bios" to partitions/],
    ['a partition listed twice', edited('"data"]', '"data", "boot"]'), {}, /^2: .*twice/],
    ['no algorithm on purpose', edited('= "bch4"', '= false'), { code: undefined }, /nothing is checked/],
    ['a near miss beside the right key', withLayoutLines('ecc_algoritm = 1'), {}, /^24: .*is not a key/],
    [
      'lists of unequal length',
      edited('  [[1040, 1047]],\n', ''),
      { codewords: LAYOUT.codewords.slice(0, 1) },
      /^19: .*only the first 1 are corrected/,
    ],
    [
      'a switch that our own key overrules',
      withLayoutLines('ecc_bit_order = "msb"\necc_invert = true'),
      {},
      /^25: .*contradicts ecc_bit_order/,
    ],
  ])('is read despite %s, and not in silence', (_, text, fields, message) => {
    expect(parseConfig(text, { complete: true }).config.layouts).toEqual([{ ...LAYOUT, ...fields }]);
    expect(said(text)).toContainEqual(expect.stringMatching(message));
  });

  it.each(['bad_blocks', 'dump_skip', 'format_version', 'layouts'])('may name a partition %s', (name) => {
    const { config, diagnostics } = parseConfig(
      CONFIG.replace('"boot"', `"${name}"`).replace('[boot]', `[${name}]`),
    );
    expect(config).toEqual({ ...clean, partitions: [{ ...clean.partitions[0], name }, clean.partitions[1]] });
    expect(diagnostics).toEqual([]);
  });

  it('reads an ETFS transaction as spare fields, before any others', () => {
    const layout = layoutOf(
      withLayoutLines(
        'spare_fields = [{ name = "block", ranges = [[1050, 1052]] }]\n' +
          'etfs = { sequence = [12, 16], fid = [0, 2], cluster = [4, 8], nclusters = [8, 10] }',
      ),
    );
    expect(layout.spareFields.map(({ name }) => name)).toEqual([
      'fid',
      'cluster',
      'nclusters',
      'sequence',
      'block',
    ]);
    expect(outputParts(layout)).toEqual([
      ...LAYOUT.user,
      byteRange(0, 2),
      2,
      byteRange(4, 8),
      byteRange(8, 10),
      2,
      byteRange(12, 16),
    ]);
  });

  it('follows inline tables and dotted names', () => {
    expect(layoutOf(edited('= "bch4"', '= { t = 4, poly = 0x201B }'))).toEqual(LAYOUT);
    expect(layoutOf(CONFIG.replaceAll('bch4', 'codes.four'))).toEqual(LAYOUT);
  });
});

describe('a config as people save it', () => {
  const accented = CONFIG.replace('"boot"', '"début 1"').replace('[boot]', '["début 1"]');

  it.each([
    ['a BOM', `\uFEFF${accented}`],
    ['CRLF', accented.replaceAll('\n', '\r\n')],
    ['CR', accented.replaceAll('\n', '\r')],
    ['accents composed in two ways', accented.replace('["début 1"]', '["de\u0301but 1"]')],
    ['the fence of a Markdown block', `\`\`\`toml\r\n${accented}\`\`\`\r\n`],
    ['no-break spaces', accented.replaceAll(' = ', '\u00A0=\u00A0').replaceAll('  [', '\u00A0 [')],
    ['user data without groups', accented.replace('[[[0, 0x400]]]', '[[0, 1_024]]')],
  ])('reads the same with %s', (_, content) => {
    const partitions = [{ ...clean.partitions[0], name: 'début 1' }, clean.partitions[1]];
    expect(parseConfig(content)).toMatchObject({ config: { ...clean, partitions }, diagnostics: [] });
  });

  it('keeps a no-break space in a name', () => {
    const text = accented.replaceAll('début 1', 'début\u00A01');
    expect(parseConfig(text).config.partitions[0].name).toBe('début\u00A01');
  });

  it('treats the names of built-in properties as names', () => {
    const text = CONFIG.replaceAll('boot', '__proto__').replaceAll('main', 'constructor');
    expect(parseConfig(text).config.partitions[0]).toMatchObject({
      name: '__proto__',
      layout: 'constructor',
    });
    expect({}.startblock).toBeUndefined();
    expect(refusal(edited('"boot"', '"toString"'))).toThrow('"toString", which is missing');
  });
});

describe('a slip that would change the bytes', () => {
  const without = (key) => CONFIG.replace(new RegExp(`^${key} = (\\[[^]*?^]|.*)`, 'm'), '');

  it.each([
    [
      edited('ecc_algorithm', 'ecc_algoritm'),
      /line 23: .*no key "ecc_algoritm". Did you mean "ecc_algorithm"/,
    ],
    [edited('ecc = [', 'ec = ['), /line 19: .*Did you mean "ecc"/],
    [withLayoutLines('ecc_invret = true'), /line 24: .*Did you mean "ecc_invert"/],
    [withLayoutLines('etsf = "x"'), /line 24: .*Did you mean "etfs"/],
    [withLayoutLines('bad_block_marker = { offset = 1024, page = [1] }'), /line 24: .*Did you mean "pages"/],
    [`dump-skip = 16\n${CONFIG}`, /line 1: .*Did you mean "dump_skip"/],
    [`${CONFIG}dump_skip = 16`, /line 35: .*belongs at the top/],
    [edited('t = 4', 't = 4\necc_invert = true'), /line 6: .*belongs in a layout's table/],
    [edited('ecc_algorithm', 'correction'), /line 13: .*without ecc_algorithm.*ecc_algorithm = false/],
    [without('ecc_algorithm'), /line 13: .*corrects nothing without ecc_algorithm/],
    [without('ecc'), /line 20: .*corrects nothing without ecc\./],
    [without('ecc_protected_data'), /line 20: .*corrects nothing without ecc_protected_data\./],
  ])('is refused with its line (%#)', (text, message) => {
    expect(refusal(text)).toThrow(message);
  });

  it('leaves half a code open to the window, with all that it has', () => {
    expect(layoutOf(without('ecc_algorithm'))).toEqual({ ...LAYOUT, code: undefined });
    expect(layoutOf(without('ecc')).codewords).toEqual(
      LAYOUT.codewords.map((each) => ({ ...each, parity: [] })),
    );
  });
});

describe('a bad config', () => {
  it.each([
    [edited('oobsize = 32', 'oobsize 32'), /^a.toml, line 11: Not valid TOML/],
    [withLayoutLines('ecc_strict = False'), /line 24: .*lower case/],
    [edited('"bch4"', '“bch4”'), /line 23: .*straight quotes/],
    [edited('[boot]', '[my boot]'), /line 25: .*in quotes/],
    [edited('pagesize', 'page_size'), /line 10: \[main\] has no key "page_size". Did you mean "pagesize"\?/],
    [edited('oobsize = 32\n', ''), /line 9: \[main\] lacks "oobsize". Add a line such as oobsize = 64/],
    [edited('partitions', 'partition'), /line 2: .*Did you mean "partitions"/],
    ['', /^a.toml: The config lacks "partitions"/],
    [edited('= 32', '= "32"'), /line 11: \[main\] oobsize must be a whole number.*Remove the quotes/],
    [edited('= 32', '= 1.5'), /line 11: .*whole number/],
    [edited('= 32', '= 99999999999999999999'), /line 11: .*too large/],
    [edited('= 32', '= 9999999'), /line 11: \[main\] oobsize: /],
    [edited('= 64', '= 0'), /line 12: \[main\] pages_per_block: /],
    [edited('= "bch4"', '= "bch44"'), /line 23: .*missing. Did you mean "bch4"/],
    [edited('8219', '8218'), /line 6: \[bch4\] poly: .*not primitive/],
    [edited('t = 4', 't = 400'), /line 5: \[bch4\] t: /],
    [edited('[512, 1024]', '[512, 2000]'), /line 15: \[main\] ecc_protected_data: .*outside the page/],
    [edited('[1040, 1047]', '[1040, 1046]'), /line 21: \[main\] ecc: .*needs 7 parity bytes; 6 painted/],
    [edited('[[1040, 1047]]', '[1040, 1047]'), /line 19: \[main\] ecc needs more brackets/],
    [edited('[1040, 1047]', '[1040]'), /line 21: \[main\] ecc item 2.1 must be a range/],
    [edited('endblock = -1', 'endblock = 2'), /line 33: \[data\] endblock: /],
    [withLayoutLines('data_bit_order = "lbs"'), /line 24: .*"msb" or "lsb" or "nibble"/],
    [withLayoutLines('ecc_mask = "abc"'), /line 24: .*hex bytes/],
    [withLayoutLines('codeword_algorithms = { 3 = "bch4" }'), /line 24: .*from 1 to 2/],
    [
      withLayoutLines('bad_block_marker = "m"\n[m]\noffset = 9\npages = [64]'),
      /line 27: \[m\] pages: .*-64 to 63/,
    ],
    [withLayoutLines('spare_fields = [{ name = "a", ranges = [[0, 9999]] }]'), /line 24: .*outside the page/],
    [
      withLayoutLines('spare_fields = [{ name = "a", ranges = [], exportet = true }]'),
      /line 24: .*"exported"/,
    ],
    [edited('t = 4', 'knd = "rs"\nt = 4'), /line 5: .*Did you mean "kind"/],
    [`format_version = 2\n${CONFIG}`, /line 1: .*Update nandscope/],
    ['#'.repeat(LIMITS.configBytes + 1), /Too large/],
    [edited('[[[0, 0x400]]]', `[${'[[0, 1]],'.repeat(20_000)}]`), /line 13: .*number of ranges/],
    [`a = ${'['.repeat(100_000)}`, /line 1: .*nested/],
    [`${'a.'.repeat(100_000)}a = 1`, /nested more than 16 deep/],
    [`partitions = [${'"a",'.repeat(LIMITS.partitions + 1)}]`, /line 1: .*The limit is 1024/],
  ])('is refused with its line, key and fix (%#)', (text, message) => {
    expect(refusal(text)).toThrow(message);
  });

  it('names the line of a key file that cannot be read', () => {
    const text = withLayoutLines('scrambler = { key_file = "k.bin", stage = "after-ecc", streams = [] }');
    const readKeyFile = (name) => {
      throw new InputError(`${name} does not exist.`);
    };
    expect(refusal(text, { readKeyFile })).toThrow(
      /line 24: .*key_file cannot be read. k.bin does not exist/,
    );
  });

  it('yields a config or a ConfigError, however it is mangled', () => {
    const random = new Random(7);
    const scraps = [
      '[',
      ']',
      '{}',
      '"',
      '=',
      '-',
      '.',
      '\n',
      '0',
      '1e9',
      'nan',
      'true',
      '[]',
      '2024-01-01',
      '"main"',
    ];
    const outcomes = new Set();
    for (let run = 0; run < 3000; run++) {
      const tokens = CONFIG.split(/(\w+|"\w+")/);
      for (let edits = 1 + random.below(2); edits > 0; edits--) {
        tokens[random.below(tokens.length)] = random.pick([random.pick(scraps), random.pick(tokens), '']);
      }
      try {
        outcomes.add(typeof parseConfig(tokens.join('')).config);
      } catch (error) {
        expect(error).toBeInstanceOf(ConfigError);
        outcomes.add('refused');
      }
    }
    expect([...outcomes].sort()).toEqual(['object', 'refused']);
  });
});
