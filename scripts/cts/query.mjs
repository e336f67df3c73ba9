// Case names are the suite's own, `webgpu:file,path:test,path:key=value;key=value`, without URL escapes.

/** @param {string} query */
const qualified = (query) => (query.startsWith('webgpu:') ? query : `webgpu:${query}`);

/**
 * Compiles a query to a test on case names. `*` stands for any text, wherever it is. As in the suite's own
 * queries, a closing `,*` or `;*` also matches the file, test or case that ends right there.
 * @param {string} query
 */
function queryPattern(query) {
  const source = qualified(query)
    .replace(/[\\^$.+?()[\]{}|]/g, '\\$&')
    .replace(/[,;]\*$/, '(?:[,:;]*)?')
    .replaceAll('*', '.*');
  return new RegExp(`^${source}$`, 's');
}

/**
 * Returns the test of whether a name matches any of the queries.
 * @param {string[]} queries
 * @returns {(name: string) => boolean}
 */
export function matcher(queries) {
  const patterns = queries.map(queryPattern);
  return (name) => patterns.some((pattern) => pattern.test(name));
}

/**
 * Whether a query can match a case of a spec file, known without loading the file.
 * @param {string} query
 * @param {string} file
 */
export function mayMatchFile(query, file) {
  const literal = qualified(query).split('*')[0];
  return literal.startsWith(`webgpu:${file}:`) || `webgpu:${file},`.startsWith(literal);
}

/** @param {string} name */
export function splitName(name) {
  const [, file, test] = name.split(':', 3);
  return { file, test, params: name.slice(`webgpu:${file}:${test}:`.length) };
}

/**
 * The row of the summary that a case counts in, such as `api,operation` or `idl`.
 * @param {string} name
 */
export function suiteOf(name) {
  const parts = splitName(name).file.split(',');
  return parts.slice(0, parts[0] === 'api' || parts[0] === 'shader' ? 2 : 1).join(',');
}
