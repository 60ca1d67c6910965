import { testCases } from '../../support/cases';

testCases('verdicts', [
  'all-blocks-excused',
  'archive-read-as-pages',
  'boot-blocks-dropped-as-bad',
  'bytes-doubled',
  'bytes-slipped-in',
  'codeword-left-out',
  'first-piece-only',
  'hex-listing-read-as-pages',
  'line-ends-converted',
  'md-log',
  'merge-miscorrects-erased',
  'mostly-zero-read',
  'odd-blocks-repeated',
  'one-page-repeated',
  'one-read-beats-four',
  'pages-of-zeros',
  'pages-without-parity',
  'pieces-in-shell-order',
  'stuck-data-lines',
  'worn-erased',
  'wrong-layout-marked-by-hand',
  'wrong-layout-merged',
  'wrong-layout-skipped',
  'wrong-preset-no-hint',
]);
testCases('drivers', [
  'capture-header-in-text-column',
  'capture-nanddump-skips-bad-block',
  'capture-short-last-oob-row',
]);
