require('./checks.cjs')(test);
