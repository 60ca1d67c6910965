import { buildDist } from '../dist';

await buildDist();
