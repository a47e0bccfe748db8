import { serveByFlags, serveOnStreams } from './serve';

// The flag says how the editor talks to us. Without one, it is standard input and output.
if (process.argv.some((flag) => /^--(?:stdio|node-ipc|socket|pipe)/.test(flag))) serveByFlags();
else serveOnStreams();
