// The order of ticks, promise jobs, timers and the process's own events.
const show = console.log;
process.on("exit", (status) => show("exit", status));
process.once("beforeExit", () => setTimeout(() => show("revived"), 1));
process.on("uncaughtException", (error) => show("caught", error.message));
process.on("unhandledRejection", (reason) => show("unhandled", reason));

setTimeout(() => {
  show("timer");
  setTimeout(show, 0, "timer from timer");
  setImmediate(show, "immediate from timer");
  Promise.resolve().then(() => show("job after timer"));
  process.nextTick(show, "tick after timer");
}, 0);
clearTimeout(setTimeout(show, 0, "never"));
clearTimeout(Number(setTimeout(show, 0, "never")));
clearImmediate(setImmediate(show, "never"));
setTimeout(show, 1e6, "never").unref();
Promise.resolve().then(() => (show("job"), process.nextTick(show, "tick from job")));
queueMicrotask(() => show("microtask"));
process.nextTick(show, "tick");
Promise.reject("lost");
const late = Promise.reject("handled in time");
queueMicrotask(() => late.catch(show));

setTimeout(() => {
  let count = 0;
  const interval = setInterval(() => {
    show("interval", ++count);
    if (count < 3) return;
    clearInterval(interval);
    throw new Error("from a timer");
  }, 1);
}, 200);
show("end of script");
