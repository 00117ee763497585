// Loaded into the app's process. On SIGUSR2 it prints its longest stall and its most memory since the last time.
if (require('node:worker_threads').isMainThread) {
  console.log(`pid ${process.pid}`);
  const TICK_MS = 2;
  let [last, stall, bytes] = [performance.now(), 0, 0];
  setInterval(() => {
    const now = performance.now();
    stall = Math.max(stall, now - last - TICK_MS);
    last = now;
  }, TICK_MS).unref();
  setInterval(() => (bytes = Math.max(bytes, process.memoryUsage.rss())), 50).unref();
  process.on('SIGUSR2', () => {
    console.log(`probe ${JSON.stringify({ stall, megabytes: Math.max(bytes, process.memoryUsage.rss()) / 2 ** 20 })}`);
    [stall, bytes] = [0, 0];
  });
}
