// Debian's packages, of any suite and processor. apt checks their signatures, with a state of its own.

import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { download, run } from './folder.mjs';

/** The mirror that this machine's apt uses for Debian itself. */
function mirror() {
  const args = ['indextargets', '--no-release-info', '--format', '$(REPO_URI)'];
  const uris = execFileSync('apt-get', args, { encoding: 'utf8' }).split('\n');
  const uri = uris.find((each) => each.endsWith('/debian/'));
  if (!uri) throw new Error("apt names no mirror of Debian's: this needs Debian 12 or later");
  return uri;
}

/**
 * Unpacks packages into a folder. None of their scripts runs.
 * @param {string} folder
 * @param {object} what
 * @param {string[]} what.suites such as `['bookworm', 'bookworm-backports']`
 * @param {string[]} what.packages each a name, or `name/suite`
 * @param {string} [what.architecture]
 * @param {boolean} [what.dependencies] whether to take those too, down to the C library
 */
export function unpackDebian(folder, { suites, packages, architecture = 'amd64', dependencies = false }) {
  const state = mkdtempSync(join(tmpdir(), 'navigator-gpu-apt-'));
  const archives = join(state, 'archives');
  const settings = {
    'Dir::State': state,
    'Dir::State::status': join(state, 'status'),
    'Dir::Cache': state,
    'Dir::Etc::SourceList': join(state, 'sources.list'),
    'Dir::Etc::SourceParts': '-',
    'APT::Architecture': architecture,
    'APT::Architectures': architecture,
    'APT::Sandbox::User': 'root',
    'APT::Update::Error-Mode': 'any',
    'Acquire::Languages': 'none',
  };
  const flags = ['-qq', ...Object.entries(settings).flatMap(([key, value]) => ['-o', `${key}=${value}`])];
  const source = `deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror()}`;
  try {
    for (const each of ['lists', 'archives']) mkdirSync(join(state, each, 'partial'), { recursive: true });
    writeFileSync(join(state, 'status'), '');
    writeFileSync(join(state, 'sources.list'), suites.map((suite) => `${source} ${suite} main\n`).join(''));
    download('apt-get', [...flags, 'update']);
    const verb = dependencies ? ['install', '--download-only', '--no-install-recommends'] : ['download'];
    download('apt-get', [...flags, ...verb, ...packages], { cwd: archives });
    for (const file of readdirSync(archives).filter((name) => name.endsWith('.deb'))) {
      run('dpkg', ['--extract', join(archives, file), folder]);
    }
  } finally {
    rmSync(state, { recursive: true });
  }
}
