// `npm start`: brings the build up to date, then becomes the command.
import "./bootstrap.js";

// npm passes a stop signal only to the shell between us, which dies without passing it on.
const shell = process.ppid;
const watch = setInterval(() => {
  if (process.ppid === shell) return;
  clearInterval(watch);
  process.kill(process.pid, "SIGTERM");
}, 250).unref();

await import(new URL("../dist/server/cli/main.js", import.meta.url).href);
