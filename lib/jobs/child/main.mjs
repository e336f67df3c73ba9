// What tinypool loads in each process. It gives the process no job until this has finished.

import { serve } from './serve.js';

const [url, adapterName, cwd] = process.argv.slice(3);
if (cwd !== process.cwd()) process.chdir(cwd);

export default await serve(url, adapterName);
