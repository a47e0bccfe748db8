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
    // Vitest would leave one core idle.
    maxWorkers: '100%',
    projects: [
      project('unit'),
      project('protocol'),
      project('cli'),
      project('database'),
      project('install'),
      ...['browser', 'workbench', 'web'].map((name) => project(name, { fileParallelism: false, testTimeout: 240_000 })),
    ],
  },
});
