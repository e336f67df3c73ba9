// Prints the process's peak resident memory, in MiB, as it ends.
import fs from 'node:fs';
import process from 'node:process';

function peakKiB() {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS;
  // On Linux maxRSS starts from that of the parent, which can be the larger.
  const status = fs.readFileSync('/proc/self/status', 'utf8');
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]);
}

process.on('exit', () => console.log(JSON.stringify({ memory: peakKiB() / 1024 })));
