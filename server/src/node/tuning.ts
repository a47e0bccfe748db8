import v8 from 'node:v8';

/** An unknown flag would be reported on standard error, so they are set only where they are known: in Node 20 to 24. */
const LAST_KNOWN_V8 = 13;

/** Suits V8 to a short run that reads thousands of files and drops each tree at once. It saves about a tenth. */
export function tuneForScan(): void {
  if (process.versions.electron || parseInt(process.versions.v8) > LAST_KNOWN_V8) return;
  // The young generation reaches its full size at once, and no short-lived node is ever put in the old one.
  v8.setFlagsFromString('--semi-space-growth-factor=16');
  v8.setFlagsFromString('--no-allocation-site-pretenuring');
  // Nearly all that reaches the old generation stays in use, so collecting there gains little.
  v8.setFlagsFromString('--heap-growing-percent=800');
  // Optimised code is then ready sooner.
  v8.setFlagsFromString('--max-inlined-bytecode-size-cumulative=400');
}
