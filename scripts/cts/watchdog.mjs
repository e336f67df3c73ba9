// Tells a hung child from a slow one.
import fs from 'node:fs';

const IDLE_SECONDS = 10;

/**
 * The processor time that a process has used, in clock ticks. NaN where there is no /proc to say.
 * @param {number | undefined} pid
 */
function processorTime(pid) {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [user, system] = stat.slice(stat.lastIndexOf(')')).split(' ').slice(12, 14);
    return Number(user) + Number(system);
  } catch {
    return NaN;
  }
}

/**
 * Calls `onHang` after `seconds`, or sooner if the process stops using the processor, as in a deadlock.
 * Returns the function that calls the watch off.
 * @param {number | undefined} pid
 * @param {number} seconds
 * @param {(cause: string) => void} onHang
 */
export function watch(pid, seconds, onHang) {
  let elapsed = 0;
  let idle = 0;
  let used = NaN;
  const timer = setInterval(() => {
    const before = used;
    used = processorTime(pid);
    idle = used === before ? idle + 1 : 0;
    if (++elapsed >= seconds) onHang(`no progress for ${seconds} s`);
    else if (idle >= IDLE_SECONDS) onHang(`idle for ${IDLE_SECONDS} s`);
  }, 1000);
  return () => clearInterval(timer);
}
