module.exports = {
  testTimeout: 120_000,
  projects: ['node', 'jsdom'].map((testEnvironment) => ({
    displayName: testEnvironment,
    testEnvironment,
    testMatch: ['<rootDir>/jest.test.cjs'],
    setupFiles: ['navigator-gpu/register'],
  })),
};
