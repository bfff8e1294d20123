/**
 * Which tests each npm script runs. A file takes a tag from a comment that says `@module-tag` and the tag's name,
 * and a test or a `describe` from its option `tags`.
 */
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './needs.ts';

export const TAGS = [
  { name: 'quick', description: 'Also run by `npm run test:quick`, unless it is slow too.' },
  { name: 'slow', description: 'Run by `npm run test:slow`, and not by `npm test`.' },
];

/** By Vitest's `--mode`. `filter` is for Vitest, and `has` says the same of a test's tags. */
export const SUITES = {
  quick: { filter: 'quick and not slow', has: (tags) => tags.includes('quick') && !tags.includes('slow') },
  regular: { filter: 'not slow', has: (tags) => !tags.includes('slow') },
  slow: { filter: 'slow', has: (tags) => tags.includes('slow') },
};

export const TEST_FILES = 'test/**/*.test.ts';

/** Vitest learns a file's tags by loading it, which takes longer than the quick tests themselves. */
export const filesOutside = (suite) =>
  globSync(TEST_FILES, { cwd: ROOT }).filter((file) => {
    const text = readFileSync(join(ROOT, file), 'utf8');
    const ofFile = Array.from(text.matchAll(/@module-tag\s+(\w+)/g), ([, tag]) => tag);
    const ofTests = Array.from(text.matchAll(/\btags:([^}]*)/g), ([, list]) => list.match(/\w+/g) ?? []);
    return ![[], ...ofTests].some((tags) => suite.has([...ofFile, ...tags]));
  });
