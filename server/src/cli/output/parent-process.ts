import { BUILD_EVENTS, type BuildEvent } from '../../shared/protocol';

/** Whether the extension has started this process, and takes events over its IPC channel. */
export function hasParent(): boolean {
  return process.env[BUILD_EVENTS] === '1' && process.send !== undefined;
}

export function tellParent(event: BuildEvent): void {
  if (hasParent()) process.send!(event);
}
