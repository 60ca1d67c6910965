/**
 * LZMA in AssemblyScript, after the specification in the LZMA SDK. It is written here because npm's decoders are
 * asynchronous, native, or put no bound on their output. `../lzma-decoder.ts` feeds it and takes what it unpacks.
 */
export { DICTIONARY, INPUT } from './memory';
export { resetState, unpackPackets, written } from './packets';
export { code, read, readFrom, startCoder } from './range-coder';
