import { testCases } from '../../support/cases';

testCases('drivers', [
  'imx_gpmi-metadata-with-own-parity',
  'imx_gpmi-raw-read-without-swap',
  'mediatek_nfi-half-the-spare',
  'mediatek_nfi-mt7621-marker',
  'mediatek_nfi-mt7621-raw-read',
  'qcom_nandc-boot-and-main-on-one-chip',
  'qcom_nandc-boot-read-raw-as-516',
  'qcom_nandc-spi-nand-read-raw',
  'sunxi_nand-h616-user-bytes',
]);
