import { defineConfig } from 'vitest/config';

export default defineConfig({
  plugins: [
    {
      name: 'toml-as-text',
      transform: (text, id) => (id.endsWith('.toml') ? `export default ${JSON.stringify(text)};` : undefined),
    },
  ],
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      { extends: true, test: { name: 'unit', include: ['test/unit/**/*.test.{ts,tsx}'] } },
      {
        extends: true,
        test: {
          name: 'package',
          include: ['test/package/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 600_000,
        },
      },
      { extends: true, test: { name: 'windows', include: ['test/windows/*.test.ts'], testTimeout: 300_000 } },
    ],
  },
});
