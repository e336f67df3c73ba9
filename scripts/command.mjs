// What the project's command-line scripts share.

/**
 * Runs a command. If it throws, prints the message and exits with code 2.
 * @param {() => Promise<void>} main
 */
export async function runCommand(main) {
  try {
    await main();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exit(2);
  }
}

/**
 * @param {string} flag
 * @param {string} text
 */
export function positive(flag, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`${flag} takes a positive whole number, not '${text}'`);
  return Number(text);
}
