import { testCases } from '../../support/cases';

testCases('drivers', ['bbt-nmbm-remapped', 'table-board-named-nand', 'table-spi-nand-called-spi0']);
testCases('verdicts', ['kept-bad-block-breaks-kernel', 'stale-mtdparts', 'bad-blocks-left-out']);
