import { setTimeout as sleep } from 'node:timers/promises';
import { useCallback, useEffect, useMemo, useRef, useState } from 'react';
import { hasSparseDamage } from '../../../src/app/commands/doctor.ts';
import { repositoryFingerprint, uncommittedChanges, type UncommittedChange } from '../../../src/app/queries/home.ts';
import { Stacks, type BaseBranch } from '../../../src/app/queries/wizard.ts';
import type { BranchStatus } from '../../../src/model/report.ts';
import { useLayer, useShell } from '../../shell/context.ts';
import type { Shell } from '../../shell/shell.ts';
import { afterFrame, useBackground, type Task } from '../../shell/use-background.ts';

const POLL_MILLISECONDS = 400;
/** Only `git status` can tell that a file was edited. It is asked this often, or less where it is slow. */
const STATUS_MILLISECONDS = 1500;
const STATUS_SHARE_OF_TIME = 1 / 20;

/** The repository at one moment. What is too slow for the first frame fills in later. */
export interface Snapshot {
  stacks: Stacks;
  branches: readonly BranchStatus[];
  bases: readonly BaseBranch[];
  changes: readonly UncommittedChange[];
  /** The branches say what a sync would do to them. */
  isForecast: boolean;
  isStopped: boolean;
  isDamaged: boolean;
  hasForge: boolean;
}

type SlowPart = Partial<Pick<Snapshot, 'branches' | 'isForecast' | 'isStopped' | 'isDamaged'>>;

const NO_CHANGES: readonly UncommittedChange[] = [];

function tipsOf({ branches }: Stacks): string {
  return JSON.stringify(branches.map(({ name, oid, current, behind }) => [name, oid, current, behind]));
}

/** What was last said stands where the advice does, and is out of date once the repository has changed. */
function dropNotice(shell: Shell): void {
  shell.dispatch({ type: 'notice', notice: undefined });
}

/** Reads the stacks again whenever another program has changed them. */
function useStacks(first: Stacks, except: readonly string[] | undefined): Stacks {
  const shell = useShell();
  const { isTop } = useLayer();
  const [stacks, setStacks] = useState(first);
  const fingerprint = useRef(first.fingerprint);
  useEffect(() => {
    if (!isTop) return undefined;
    const { session } = shell;
    const timer = setInterval(() => {
      const now = repositoryFingerprint(session);
      if (shell.isBusy || now === fingerprint.current) return;
      fingerprint.current = now;
      shell.act(async () => {
        await session.refresh();
        const read = await Stacks.read(session, except);
        if (tipsOf(read) !== tipsOf(stacks)) dropNotice(shell);
        setStacks(read);
      });
    }, POLL_MILLISECONDS);
    return () => clearInterval(timer);
  }, [shell, isTop, except, stacks]);
  return stacks;
}

function useChanges(stacks: Stacks): readonly UncommittedChange[] {
  const shell = useShell();
  const { isTop } = useLayer();
  const watch = useCallback<Task<readonly UncommittedChange[]>>(
    async (signal, publish) => {
      let shown = '';
      while (isTop && !signal.aborted) {
        const started = performance.now();
        const changes = await uncommittedChanges(stacks.session);
        const found = JSON.stringify(changes);
        if (found !== shown) publish(changes);
        if (shown && found !== shown) dropNotice(shell);
        shown = found;
        const pause = Math.max(STATUS_MILLISECONDS, (performance.now() - started) / STATUS_SHARE_OF_TIME);
        do await sleep(pause, undefined, { signal });
        while (shell.isBusy);
      }
    },
    [shell, stacks, isTop],
  );
  return useBackground(watch).latest ?? NO_CHANGES;
}

export function useSnapshot(first: Stacks, except: readonly string[] | undefined): Snapshot {
  const stacks = useStacks(first, except);
  const changes = useChanges(stacks);
  const examine = useCallback<Task<SlowPart>>(
    async (signal, publish) => {
      await afterFrame(signal);
      const { session } = stacks;
      const found = { isStopped: session.isStopped, isDamaged: await hasSparseDamage(session) };
      if (found.isStopped || found.isDamaged) publish(found);
      publish({ ...found, branches: await stacks.forecast({ signal }), isForecast: true });
    },
    [stacks],
  );
  const slow = useBackground(examine).current;
  const bases = useMemo(() => stacks.bases(), [stacks]);
  const hasForge = useMemo(() => stacks.session.hasForge, [stacks]);
  return {
    stacks,
    hasForge,
    bases,
    changes,
    branches: stacks.branches,
    isForecast: false,
    isStopped: false,
    isDamaged: false,
    ...slow,
  };
}
