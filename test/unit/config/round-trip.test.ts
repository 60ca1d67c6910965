import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  keyFilesOf,
  parseConfig,
  serializeConfig,
  updateConfigText,
  withKeyFiles,
} from '../../../core/config';
import { makeLayout, wholeChipConfig } from '../../../core/layout/layout';
import { byteRange } from '../../../core/layout/ranges';
import { configs, KEY_FILES } from './arbitraries';
import { CONFIG, LAYOUT, withLayout } from './samples';

const parse = (text) => parseConfig(text, { readKeyFile: (name) => KEY_FILES[name] });
const RUNS = { seed: 1, numRuns: 150 };

/** But for lines that are comments, or lie within a string. */
const withCommentOnEachLine = (text) =>
  text.replace(/^(?!#|[\dA-F]+$)(?!.*""").*$/gm, (line, offset) => `${line} # mine ${offset}`);

describe('saving and opening', () => {
  it('gives the same config, with no key that the reader frowns on', () => {
    fc.assert(
      fc.property(configs, (config) => {
        const parsed = parse(serializeConfig(config));
        expect(parsed.config).toEqual(config);
        const complaints = parsed.diagnostics.filter(({ message }) =>
          /ignored|read as|contradicts|despite/.test(message),
        );
        expect(complaints).toEqual([]);
      }),
      RUNS,
    );
  });

  it('gives the new config after any update of any text, and keeps every comment', () => {
    fc.assert(
      fc.property(fc.option(configs), configs, (before, after) => {
        const text = withCommentOnEachLine(before ? serializeConfig(before) : CONFIG);
        const updated = updateConfigText(text, after);
        expect(parse(updated).config).toEqual(after);
        expect(updated.match(/# mine \d+/g).sort()).toEqual(text.match(/# mine \d+/g).sort());
      }),
      RUNS,
    );
  });

  it('writes a painted layout in the keys of nandtool, with decimal ranges', () => {
    expect(serializeConfig(wholeChipConfig(LAYOUT))).toBe(`partitions = ["whole_chip"]

[main]
pagesize = 1024
oobsize = 32
pages_per_block = 64
ecc_protected_data = [[[0, 512]], [[512, 1024]]]
user_data = [[[0, 1024]]]
ecc = [[[1026, 1033]], [[1040, 1047]]]
ecc_algorithm = "bch4"

[bch4]
t = 4
poly = 0x201B

[whole_chip]
startblock = 0
endblock = -1
layout = "main"
`);
  });

  it('keeps a layout with nothing painted, and says what it lacks', () => {
    const config = wholeChipConfig(makeLayout(LAYOUT.geometry, { code: LAYOUT.code }));
    const parsed = parse(serializeConfig(config));
    expect(parsed.config).toEqual(config);
    expect(parsed.diagnostics.map(({ severity }) => severity)).toEqual(Array(3).fill('incomplete'));
  });

  it('moves a long scrambler key into a file beside the config', () => {
    const key = { kind: 'table', bytes: new Uint8Array(1024 * 1024).fill(9), rowLength: 1024 };
    const scrambler = { key, streams: [[byteRange(0, 1024)]], exempt: [], stage: 'before-ecc' };
    const config = withKeyFiles(withLayout({ scrambler }), 'chip');
    const [file, ...others] = keyFilesOf(config);
    expect([file.name, file.bytes === key.bytes, others]).toEqual(['chip.key.bin', true, []]);
    expect(serializeConfig(config)).toContain('key_file = "chip.key.bin"');
  });
});
