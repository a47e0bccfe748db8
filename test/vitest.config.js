import { defineConfig } from 'vitest/config';

const project = (name, options = {}) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.js`],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 15_000 } },
    ...options,
  },
});

export default defineConfig({
  test: {
    projects: [
      project('unit'),
      project('protocol'),
      project('cli'),
      project('browser', { fileParallelism: false, testTimeout: 120_000 }),
    ],
  },
});
