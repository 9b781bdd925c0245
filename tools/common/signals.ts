// Node runs a signal's handler only between tasks, so with one installed a long computation could not be interrupted.
// Commands therefore leave signals to end the process at once, and hold them back only for a moment's work.

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const MOMENT_MS = 50;

/** Runs `work` to its end whatever signal comes. */
export function uninterrupted(work: () => void): void {
  const release = (): void => {
    for (const signal of SIGNALS) process.off(signal, resend);
  };
  const resend = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, resend);
  const startMs = performance.now();
  try {
    work();
  } finally {
    // Releasing at once drops a signal that came meanwhile. After longer work, the event loop gets a turn to deliver it.
    if (performance.now() - startMs < MOMENT_MS) release();
    else setImmediate(() => setImmediate(release));
  }
}
