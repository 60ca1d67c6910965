/** Main and OOB bytes together, for the chips most often met. A file of whole such pages is likely a raw dump. */
export const COMMON_RAW_PAGES = [528, 2112, 2176, 4224, 4314, 4320, 4352, 8640, 8936, 17664];
