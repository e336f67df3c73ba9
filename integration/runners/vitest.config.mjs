const project = (pool, environment) => ({
  test: {
    name: `${pool}, ${environment}`,
    pool,
    environment,
    include: ['vitest.test.mjs'],
    setupFiles: [...(environment === 'happy-dom' ? ['./happy-dom.mjs'] : []), 'navigator-gpu/register'],
    testTimeout: 120_000,
  },
});

export default {
  test: {
    projects: ['threads', 'forks'].flatMap((pool) =>
      ['node', 'jsdom', 'happy-dom'].map((environment) => project(pool, environment)),
    ),
  },
};
