import 'navigator-gpu/register';
import { test } from 'node:test';
import declare from './checks.cjs';

declare(test);
