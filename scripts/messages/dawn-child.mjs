// A child process with Dawn as its `navigator.gpu`. It answers each mistake's area and name with the errors.
import { mistakesOf, provoke } from './corpus.mjs';

process.on('disconnect', () => process.exit());
process.on('message', async (/** @type {[string, string]} */ [area, name]) => {
  const mistake = mistakesOf(area).get(name);
  process.send?.(mistake ? await provoke(mistake) : []);
});
