import { test } from 'vitest';
import declare from './checks.cjs';

declare(test);
