import { testCases } from '../../support/cases';

testCases('detection');
// Flips in the codeword that lost its parity break checksums of the content, so that export ends with status 1.
testCases(
  'verdicts',
  ['block-size-assumed', 'spare-cut-to-64', 'stripped-without-correction', 'yaffs2-without-spare'],
  { 'spare-cut-to-64': 2 },
);
