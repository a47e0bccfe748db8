/** Returns a trigger for `job`. Runs never overlap and are `pause` ms apart. Triggers during a run cause one more. */
export function throttled(
  job: () => Promise<void> | void,
  pause: number,
  onError: (error: unknown) => void,
): () => void {
  let [running, again] = [false, false];
  const run = async (): Promise<void> => {
    running = true;
    do {
      again = false;
      try {
        await job();
      } catch (error) {
        onError(error);
      }
      await new Promise((resolve) => setTimeout(resolve, pause));
    } while (again);
    running = false;
  };
  return () => {
    if (running) again = true;
    else void run();
  };
}
