#!/usr/bin/env node
import { check } from './commands/check';
import { runProgram } from './program';

// A plain check is run most often, so it is all in this one file of the build, and starts without Node's module loader.
const [name, ...args] = process.argv.slice(2);
const isPlainCheck = name === 'check' && !args.some((arg) => ['--fix', '--help', '-h'].includes(arg));
void (isPlainCheck ? runProgram(() => check(args)) : import('./main'));
