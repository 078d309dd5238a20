import { expect, test } from 'vitest';
import { inTerminal } from '../support/scenes.ts';
import { answer, branches, done, everywhere, preview } from '../support/steps.ts';
import { addTo, hosted, pair } from './support.ts';

const AT_ONCE = { env: { GIT_PROGRESS_DELAY: '0' } };
const PROMPT_ON_ITS_OWN_LINE = /^Passphrase: *$/m;

/** The server's side of a push asks on the terminal, as ssh does. */
function askingForAPassphrase(mine) {
  const ask = 'printf "Passphrase: " > /dev/tty; read -r answer < /dev/tty; exec git receive-pack "$@"';
  return mine.config({ 'remote.origin.receivepack': mine.script('.git/ask', ask) });
}

test('a prompt gets a clean line on the command line', async () => {
  const { mine, server } = hosted();
  const terminal = inTerminal(askingForAPassphrase(pair(mine)), ['push', '--yes'], AT_ONCE);
  await terminal.see(PROMPT_ON_ITS_OWN_LINE);
  await terminal.press(answer('secret'), 'Pushed a and b');
  expect(server.branches()).toEqual(mine.branches());
});

test('from Home, a prompt gets a clean line, and no progress stays behind', async () => {
  const { mine, server, maintainer } = hosted();
  addTo(server, 'main', 'news', maintainer);
  const terminal = inTerminal(askingForAPassphrase(pair(mine)), [], AT_ONCE);
  await terminal.see('not pushed');
  await terminal.press(branches.sync, /enter sync/i);
  await terminal.press(preview.accept, 'Done');
  await terminal.press(done.push, /enter push/i);
  await terminal.press(preview.accept, PROMPT_ON_ITS_OWN_LINE);
  await terminal.press(answer('secret'), 'Pushed a and b');
  await terminal.press(everywhere.quit);
  expect(await terminal.exit()).toBe(0);
  expect(terminal.raw).toContain('Pushing (origin');
  expect(terminal.text).not.toMatch(/Fetching|Pushing/);
});
