import { testCases } from '../../support/cases';

testCases('verdicts', [
  'all-blocks-excused',
  'boot-blocks-dropped-as-bad',
  'codeword-left-out',
  'merge-miscorrects-erased',
  'mostly-zero-read',
  'odd-blocks-repeated',
  'one-page-repeated',
  'one-read-beats-four',
  'pages-of-zeros',
  'pages-without-parity',
  'stuck-data-lines',
  'worn-erased',
  'wrong-layout-marked-by-hand',
  'wrong-layout-merged',
  'wrong-layout-skipped',
  'wrong-preset-no-hint',
]);
