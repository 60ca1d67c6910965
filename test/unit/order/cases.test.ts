import { testCases } from '../../support/cases';

testCases('drivers', ['bbt-nmbm-remapped']);
testCases('verdicts', ['kept-bad-block-breaks-kernel']);
