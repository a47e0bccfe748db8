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

/** For the parts that need no network. Node would read this machine's extra certificates at each of their many starts. */
const env = { NODE_EXTRA_CA_CERTS: '' };

export default defineConfig({
  test: {
    // Vitest would leave one core idle.
    maxWorkers: '100%',
    projects: [
      // The files share their modules, as it is slow to load the engine anew for each.
      project('unit', { env, isolate: false }),
      project('protocol', { env }),
      project('cli', { env }),
      project('database'),
      project('install'),
      ...['browser', 'workbench', 'web'].map((name) => project(name, { fileParallelism: false, testTimeout: 240_000 })),
    ],
  },
});
