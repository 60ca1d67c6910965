/** The schema and the file's text load zod, so they are imported on their own. */
export * from './model';
export * from './steps';
