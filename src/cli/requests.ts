/** What the options ask for, in the engine's terms. */
import type { EmptyPolicy, PlanOptions, RunOptions } from '../model/request.ts';
import type { Invocation } from './invocation.ts';

export function planOptions(given: Invocation): PlanOptions {
  return {
    contained: given.flag('contained'),
    except: given.values('except'),
    linearize: given.flag('linearize'),
    empty: given.value('empty') as EmptyPolicy | undefined,
    reapplyCherryPicks: given.flag('reapply-cherry-picks'),
    strategyOptions: given.values('strategy-option'),
    autosquash: given.flag('autosquash'),
    exec: given.values('exec'),
  };
}

export function runOptions(given: Invocation): RunOptions {
  const signs = given.flag('gpg-sign');
  return {
    autostash: given.flag('autostash'),
    sign: signs && (given.value('gpg-sign') || true),
    verify: given.flag('verify'),
    rescheduleFailedExec: given.flag('reschedule-failed-exec'),
    verifyWithGit: given.flag('verify-with-git'),
  };
}
