// What tinypool loads in each process. It gives the process no job until this has finished.

import { serve } from './serve.js';

export default await serve(process.argv[3], process.argv[4]);
