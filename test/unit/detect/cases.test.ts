import { testCases } from '../../support/cases';

testCases('detection');
// Erased pages of the codeword that lost its parity keep their flips, since nothing says that they are erased.
testCases(
  'verdicts',
  ['block-size-assumed', 'spare-cut-to-64', 'stripped-without-correction', 'yaffs2-without-spare'],
  { 'spare-cut-to-64': 1 },
);
