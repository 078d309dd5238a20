/** The product's client for a test's repository. */
import { connect } from '../../../src/forge/connect.ts';
import { ForgeError } from '../../../src/forge/forge.ts';
import { forgeAddress } from '../../../src/forge/locate.ts';
import { inSession } from '../scenes.ts';

export function clientFor(repo, { env = {}, signal, trace } = {}) {
  const work = ({ ws }) => connect(ws, forgeAddress(ws, 'origin', 'fetch'), { signal });
  return inSession(repo, work, { env: { ...repo.env, ...env }, trace });
}

/** The message and the hint, having checked that the failure is a ForgeError of one line. */
export async function failureOf(work) {
  const error = await work.then(
    () => new Error('it did not fail'),
    (thrown) => thrown,
  );
  if (!(error instanceof ForgeError) || error.message.includes('\n')) throw error;
  return `${error.message}\n${error.hint}`;
}
