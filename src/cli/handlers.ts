/** What each command does with its options. One that needs the screens gives their entry in place of a report. */
import { proposeAmend } from '../app/commands/amend.ts';
import { doctor } from '../app/commands/doctor.ts';
import type { Confirmation, Entry } from '../app/entry.ts';
import { exportPatches } from '../app/commands/export.ts';
import { abortReplay, continueReplay, quitReplay, restage, skipCommit } from '../app/commands/continue.ts';
import { plumbingReplay } from '../app/commands/plumbing.ts';
import { performPush, proposePush, pushReport } from '../app/commands/push.ts';
import {
  editable,
  edited,
  perform,
  preview,
  printUpdates,
  propose,
  refuseIfBusy,
  type Proposal,
} from '../app/commands/replay.ts';
import { reset } from '../app/commands/reset.ts';
import { resolvePaths } from '../app/commands/resolve.ts';
import { proposeRestack } from '../app/commands/restack.ts';
import { review } from '../app/queries/review.ts';
import type { Session } from '../app/session.ts';
import { status } from '../app/queries/status.ts';
import { fetchForSync, performSync, previewSync, proposeSync } from '../app/commands/sync.ts';
import { history, invert } from '../app/commands/undo.ts';
import { Stacks } from '../app/queries/wizard.ts';
import { compile } from '../plan/edit/compile.ts';
import type { Draft } from '../plan/edit/draft.ts';
import { deferRejection, required } from '../model/errors.ts';
import { withWarnings, type Report } from '../model/report.ts';
import { RESET_MODES } from '../model/request.ts';
import { MODES, PATCH_SWITCHES, PATCH_VALUES, WAYS_ON, type CommandName } from './command-table.ts';
import type { Invocation } from './parse.ts';
import { atMostOne, planOptions, runOptions } from './requests.ts';

export interface Call {
  session: Session;
  given: Invocation;
  /** Whether somebody is there to be shown a plan first. */
  asks: boolean;
}

type Handler = (call: Call) => Promise<Report | Entry>;

function changesRefs({ given }: Call): boolean {
  return !given.flag('dry-run') && given.value('ref-action') !== 'print';
}

async function carryOut(call: Call, proposal: Proposal, ready?: Draft): Promise<Report | Entry> {
  const { session, given } = call;
  const options = runOptions(given);
  const opensEditor = call.asks && changesRefs(call) && !proposal.nothing;
  // As in git, rebase.autoSquash applies only where the plan is there to be edited.
  const autosquash =
    given.flag('autosquash') ?? (opensEditor || given.command === 'edit' ? session.flag('rebase.autoSquash') : false);
  const shaping = { ...planOptions(given), autosquash };
  if (opensEditor)
    return { screen: 'plan', proposal, draft: ready ?? (await editable(session, proposal.plan, shaping)), options };
  const final = ready ? { ...proposal, plan: compile(ready) } : await edited(session, proposal, shaping);
  return (given.flag('dry-run') ? preview : changesRefs(call) ? perform : printUpdates)(session, final, options);
}

async function confirmed(
  { given, asks }: Call,
  title: string,
  look: () => Promise<Report>,
  act: Confirmation['perform'],
): Promise<Report | Entry> {
  if (given.flag('dry-run')) return look();
  const shown = asks ? await look() : undefined;
  return shown && (shown.refs?.length || (shown.outcome === 'forecast' && /^(?:un|re)do$/.test(given.command)))
    ? { screen: 'confirm', confirmation: { title, preview: shown, perform: act } }
    : act();
}

const main: Handler = async (call) => {
  const { session, given } = call;
  const [mode, way] = [atMostOne(given, MODES), atMostOne(given, WAYS_ON)];
  if (way) {
    const how = { ...runOptions(given), includeNew: given.flag('include-new'), except: given.values('except') };
    return { continue: continueReplay, skip: skipCommit, restage, abort: abortReplay, quit: quitReplay }[way](
      session,
      how,
    );
  }
  if (!mode && session.isStopped) return { screen: 'stop' };
  if (changesRefs(call)) await refuseIfBusy(session);
  if (!mode) {
    // git reads the branches while the screens load. They report a failure.
    const stacks = deferRejection(Stacks.read(session, given.values('except')));
    return { screen: 'wizard', options: { ...planOptions(given), ...runOptions(given) }, stacks };
  }
  return carryOut(
    call,
    await propose(session, {
      ...planOptions(given),
      mode,
      target: required(given.value(mode), 'target'),
      range: given.words,
    }),
  );
};

const edit: Handler = async (call) => {
  const { session, given } = call;
  if (changesRefs(call)) await refuseIfBusy(session);
  return carryOut(
    call,
    await propose(session, { ...planOptions(given), mode: 'edit', target: '', range: given.words }),
  );
};

const sync: Handler = async (call) => {
  const { session, given } = call;
  const request = {
    ...planOptions(given),
    branches: given.words,
    prune: given.flag('prune'),
    resolve: given.flag('resolve'),
  };
  const fetches = given.flag('fetch') ?? !given.flag('dry-run');
  const beforeFetch = fetches ? await fetchForSync(session, request) : undefined;
  const proposal = await proposeSync(session, { ...request, beforeFetch });
  const stale =
    !fetches && !given.has('fetch') && session.hasRemotes
      ? ['a dry run does not fetch; add --fetch to see what the remote has now']
      : [];
  const look = async (): Promise<Report> =>
    withWarnings(await previewSync(session, proposal, runOptions(given)), stale);
  return confirmed(call, 'Sync', look, () => performSync(session, proposal, runOptions(given)));
};

const push: Handler = async (call) => {
  const { session, given } = call;
  const request = {
    branches: given.words,
    all: given.flag('all'),
    except: given.values('except'),
    verify: given.flag('verify'),
  };
  const proposal = await proposePush(session, request);
  return confirmed(
    call,
    'Push',
    () => Promise.resolve(pushReport(proposal, false)),
    () => performPush(session, proposal, request),
  );
};

function inverting(direction: 'undo' | 'redo'): Handler {
  return (call) => {
    const { session, given } = call;
    const request = { direction, id: given.words[0], force: given.flag('force'), autostash: given.flag('autostash') };
    return confirmed(
      call,
      direction === 'undo' ? 'Undo' : 'Redo',
      () => invert(session, { ...request, dryRun: true }),
      () => invert(session, request),
    );
  };
}

export const HANDLERS: Record<Exclude<CommandName, 'demo' | 'completion' | 'help'>, Handler> = {
  '': main,
  edit,
  sync,
  push,
  undo: inverting('undo'),
  redo: inverting('redo'),
  status: ({ session, given }) => status(session, { verbose: given.flag('verbose') }),
  history: ({ session }) => history(session),
  review: ({ session, given }) => review(session, given.words[0]),
  restack: async (call) => carryOut(call, await proposeRestack(call.session, planOptions(call.given))),
  amend: async (call) => {
    const proposal = await proposeAmend(call.session, required(call.given.words[0], 'commit'), planOptions(call.given));
    return carryOut(call, proposal, proposal.draft);
  },
  resolve: async ({ session, given }) =>
    given.words.length
      ? resolvePaths(session, {
          paths: given.words,
          take: given.value('take'),
          wholeFile: given.flag('whole-file'),
          forget: given.flag('forget'),
        })
      : { screen: 'stop' },
  export: ({ session, given }) =>
    exportPatches(session, {
      range: given.words,
      directory: given.value('output-directory'),
      stdout: given.flag('stdout'),
      dryRun: given.flag('dry-run'),
      except: given.values('except'),
      options: [
        ...PATCH_SWITCHES.filter((name) => given.has(name)).map((name) => `--${given.flag(name) ? '' : 'no-'}${name}`),
        ...PATCH_VALUES.flatMap((name) => given.values(name).map((value) => `--${name}=${value}`)),
      ],
    }),
  reset: async ({ session, given, asks }) => {
    const [mode = 'mixed', target, dryRun] = [atMostOne(given, RESET_MODES), given.words[0], given.flag('dry-run')];
    if (asks && !dryRun) return { screen: 'reset', mode, target };
    return reset(session, { mode, target: target ?? 'HEAD', dryRun });
  },
  doctor: async ({ session, given, asks }) => {
    const report = await doctor(session, { fix: given.flag('fix') && !given.flag('dry-run') });
    return asks && !given.flag('dry-run') && report.findings?.some(({ fix, fixed }) => fix && !fixed)
      ? { screen: 'doctor', report }
      : report;
  },
  replay: ({ session, given }) => {
    const mode = required(atMostOne(given, MODES), 'mode');
    const shape = { contained: given.flag('contained'), linearize: given.flag('linearize'), ref: given.value('ref') };
    return plumbingReplay(session, {
      mode,
      target: required(given.value(mode), 'target'),
      range: given.words,
      ...shape,
      refAction: given.value('ref-action'),
      listsLeftOut: given.flag('json'),
    });
  },
};
