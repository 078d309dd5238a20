import { Cone } from '../../git/cone.ts';
import { ReplantError } from '../../model/errors.ts';
import { describeCommit } from '../../model/objects.ts';
import { shortRefName } from '../../model/refs.ts';
import { refReport, type ResetReport } from '../../model/report.ts';
import type { ResetMode } from '../../model/request.ts';
import { commitsLeaving } from '../../transaction/accounting.ts';
import { refuseUnfinished } from '../../transaction/guards.ts';
import { publish } from '../../oplog/publish.ts';
import { planReset } from '../../sparse/reset.ts';
import { checkedOut } from '../../stack/branch-graph.ts';
import { leavingReports } from '../reports/replay-reports.ts';
import type { Prepared } from '../prepared.ts';
import type { Session } from '../session.ts';
import { stagingAdvice } from '../../sparse/staging-advice.ts';

export interface ResetRequest {
  mode: ResetMode;
  target: string;
  dryRun?: boolean;
}

export function reset(session: Session, { mode, target, dryRun }: ResetRequest): Promise<ResetReport> {
  const { ws, watch } = session;
  const { here } = ws.repo;
  return session.lockedUnless(dryRun, async () => {
    await refuseUnfinished(ws.repo);
    const current = checkedOut(ws);
    if (!current)
      throw new ReplantError('the checked-out branch has no commit yet', 'Make one first, or use "git reset".');
    if (here.root === undefined && mode !== 'soft')
      throw new ReplantError(`a bare repository has no files for a ${mode} reset`, 'Use --soft.');
    const { oid } = await ws.resolve(target);
    const trees = { before: await ws.store.treeOf(current.oid), after: await ws.store.treeOf(oid) };
    const { local, own, touched, visible, discarded } = await planReset(ws, mode, trees);
    const refs = oid === current.oid ? [] : [{ ref: current.name, old: current.oid, new: oid }];
    const changes = refs.length + touched.length > 0;
    const entry = { kind: 'reset' as const, title: `reset --${mode} ${target}`, refs, local };
    const commits = await leavingReports(ws, await commitsLeaving(ws, refs), 'left behind by the reset');
    const published = changes ? await publish(ws, { entry, own, dryRun }, watch) : undefined;
    const outside = await (await Cone.of(ws.repo, here)).outside(touched);
    const isVisible = new Set(visible);
    const where = `${shortRefName(current.name)} to ${describeCommit(await ws.store.summary(oid))} (--${mode})`;
    return {
      kind: 'reset',
      outcome: dryRun ? 'forecast' : 'done',
      summary: changes ? `${dryRun ? 'Would reset' : 'Reset'} ${where}.` : 'Nothing to reset.',
      refs: refs.map(refReport),
      commits,
      operation: dryRun ? undefined : published?.operation.id,
      reset: {
        mode,
        target: oid,
        inside: touched.filter((path) => !outside.has(path)),
        outside: [...outside],
        visible,
        discarded,
      },
      warnings: published?.warnings ?? [],
      next: [
        ...stagingAdvice(
          here,
          [...local.first, ...local.last].filter(({ path }) => isVisible.has(path)),
        ),
        ...(changes && !dryRun
          ? [
              {
                text: `To take it back${discarded.length ? ', with the discarded changes' : ''}: git replant undo`,
                action: 'undo',
              } as const,
            ]
          : []),
      ],
    };
  });
}

export function prepareReset(request: Omit<ResetRequest, 'dryRun'>): Prepared<ResetReport> {
  return {
    title: 'Reset',
    preview: (session) => reset(session, { ...request, dryRun: true }),
    apply: (session) => reset(session, request),
    changesAnything: ({ refs, reset: { inside, outside } }) => refs.length + inside.length + outside.length > 0,
  };
}
