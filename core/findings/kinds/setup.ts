/** The config and the preset that a dump is read with, and the search for better ones. */
import { countOf } from '../../figures';
import { kind } from '../kind';

/** The config's reader words its own diagnostics, since the editor shows them at their lines. */
const diagnostic = (severity: 'note' | 'warning') =>
  kind<{ diagnostic: string }>({ code: 'config', severity, say: ({ diagnostic }) => diagnostic });

export const SETUP_KINDS = {
  'config-note': diagnostic('note'),
  'config-warning': diagnostic('warning'),

  /** `options` are those that the dump settled, by their keys. */
  'fitted-preset': kind<{ preset: string; options: Record<string, string | number> }>({
    code: 'preset',
    severity: 'note',
    say: ({ preset, options }, { option, partition }) =>
      `Using ${preset} with ${Object.entries(options)
        .map(([key, value]) => option(key, value))
        .join(' ')}${partition ? ` for "${partition}"` : ''}, as the dump shows.`,
  }),

  'unknown-ecc-need': kind({
    code: 'preset',
    severity: 'note',
    say: () => 'The record does not say how much ECC the chip needs.',
  }),

  'weak-layout': kind<{ weakness: string }>({
    code: 'preset',
    severity: 'warning',
    say: ({ weakness }, { layout }) => `Layout "${layout}": ${weakness}`,
  }),

  'weak-controller': kind<{ preset: string; strength: number; step: number }>({
    code: 'preset',
    severity: 'warning',
    say: ({ preset, strength, step }) =>
      `No mode of ${preset} that fits this chip corrects ${countOf(strength, 'bit')} in ${step} bytes.`,
  }),

  /** A change that makes a layout decode. The command line words it, from the config's own text and keys. */
  hint: kind<{ advice: string }>({ severity: 'hint', say: ({ advice }) => advice }),

  'no-near-variant': kind({
    code: 'hint',
    severity: 'hint',
    say: (_, { command }) =>
      `No small change to the layout helps. ${command('detect')} searches for the right one.`,
  }),

  /** `written` if a layout without a code was written all the same, `offered` if one could be. */
  'still-scrambled': kind<{ isWritten?: boolean }>({
    severity: 'fault',
    verdict: 'nothing-found',
    say({ isWritten }, { option }) {
      const offer = ` To correct the flips all the same, run detect with ${option('pick', 1)} ${option('output', 'LAYOUT.toml')}.`;
      return `A code was found, but not the scrambler's whole key, so the data stays scrambled.${isWritten ? '' : offer}`;
    },
  }),
  'no-code': kind<{ plainLayout?: 'written' | 'offered' }>({
    severity: 'fault',
    verdict: 'nothing-found',
    say({ plainLayout }, { option }) {
      if (plainLayout === 'written') return 'No code was found, so that layout corrects nothing.';
      const offer = ` To strip the spare with nothing corrected, add ${option('pick', 1)} ${option('output', 'LAYOUT.toml')}.`;
      return `No code was found.${plainLayout ? offer : ''}`;
    },
  }),
};
