import { runShell } from '../git/programs.ts';
import { configuredPager } from '../git/user-programs.ts';
import type { Session } from './session.ts';

/** Shows the text in git's pager. False where there is none. */
export async function page({ ws }: Session, text: string): Promise<boolean> {
  const own = ws.repo.config.get('pager.replant');
  if (own !== undefined && /^(?:false|no|off|0|)$/i.test(own)) return false;
  const named = own && !/^(?:true|yes|on|1)$/i.test(own) ? own : undefined;
  const pager = ws.git.env.GIT_PAGER ?? named ?? (await configuredPager(ws.git));
  if (!pager || pager === 'cat') return false;
  const git = ws.git.with({ LESS: ws.git.env.LESS ?? 'FRX', LV: ws.git.env.LV ?? '-c' });
  return (await runShell(git, pager, [], { interactive: true, input: Buffer.from(text) })).code === 0;
}
