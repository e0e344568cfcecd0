/**
 * Calls back when the npm or npx that started this process has gone. npx runs commands through a shell that dies
 * of SIGTERM without passing it on, so being orphaned is the only sign that reaches us.
 * @param {() => void} callback
 * @returns {void}
 */
export function whenNpmExits(callback) {
  if (!["npx", "start"].includes(process.env.npm_lifecycle_event ?? "")) return;
  const parent = process.ppid;
  const timer = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(timer);
    callback();
  }, 200).unref();
}
