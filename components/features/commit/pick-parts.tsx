/** The questions behind a split, a move of lines and an amend. Each leaves its picker open for the caller to close. */
import type { Staged } from '../../../src/app/commands/amend.ts';
import { treesOf, type SplitMessages } from '../../../src/app/commit-parts.ts';
import { readTreeChange, selectedTree } from '../../../src/app/tree-changes.ts';
import type { Transition } from '../../../src/model/effects.ts';
import { describeCommit, shortOid, type CommitSummary, type Oid } from '../../../src/model/objects.ts';
import { shortRefName } from '../../../src/model/refs.ts';
import { inOrder, isFold, owningBranches, type CommitNode, type Draft } from '../../../src/plan/edit/draft.ts';
import { whyIndivisible, whyNoFoldInto } from '../../../src/plan/edit/edits.ts';
import { everything, type Selection, type TreeChange } from '../../../src/plan/edit/tree-change.ts';
import { firstLine } from '../../../src/text/lines.ts';
import type { Shell } from '../../shell/shell.ts';
import { Menu, type MenuItem } from '../../widgets/menu.tsx';
import { Prompt } from '../../widgets/prompt.tsx';
import { loadGrammars } from '../../widgets/text/highlight.ts';
import { PickScreen } from './pick-screen.tsx';

function messageOf({ message, text }: CommitNode): string {
  return message ?? text;
}

function summaryOf(node: CommitNode): CommitSummary {
  return { oid: node.step.commit, subject: firstLine(messageOf(node)) };
}

async function readForPicker({ actionSession }: Shell, trees: Transition<Oid>): Promise<TreeChange> {
  const [change] = await Promise.all([readTreeChange(actionSession, trees), loadGrammars()]);
  return change;
}

/** Or else why the commit cannot be divided. */
export async function divisibleChange(shell: Shell, node: CommitNode): Promise<TreeChange | string> {
  const obstacle = whyIndivisible(node);
  if (obstacle) return obstacle;
  const change = await readForPicker(shell, await treesOf(shell.session, node));
  const { size } = everything(change);
  if (size > 1) return change;
  return size ? 'the commit makes only one change' : 'the commit changes nothing';
}

interface SplitQuestions {
  node: CommitNode;
  change: TreeChange;
  /** It is not asked for again. */
  firstMessage?: string;
  onAnswer: (firstTree: Oid, messages: SplitMessages) => Promise<void>;
}

/** The second commit keeps the body of the message, under the subject that is typed for it. */
export function askHowToSplit(shell: Shell, { node, change, firstMessage, onAnswer }: SplitQuestions): void {
  const whole = messageOf(node);
  const subject = firstLine(whole);

  function askForSecond(selection: Selection, first: string): void {
    const answer = async (typed: string): Promise<void> => {
      const second = typed === subject.trim() ? undefined : typed + whole.slice(subject.length);
      await onAnswer(await selectedTree(shell.actionSession, change, selection), { first, second });
    };
    shell.openOverlay(
      <Prompt question="Subject of the second commit (the rest)" initial={subject} onAccept={answer} />,
    );
  }

  function askForFirst(selection: Selection): void {
    if (firstMessage !== undefined) return askForSecond(selection, firstMessage);
    const question = 'Subject of the first commit (what you selected)';
    shell.openOverlay(<Prompt question={question} onAccept={(first) => askForSecond(selection, first)} />);
  }

  shell.open(
    <PickScreen
      title="Split"
      subject={describeCommit(summaryOf(node))}
      change={change}
      partTitles={{ selected: 'first commit: selected', rest: 'second commit: the rest' }}
      onAccept={askForFirst}
    />,
  );
}

/** The other commits of the draft that can take lines, newest first. */
export function targetsIn(draft: Draft, source: CommitNode): MenuItem<string>[] {
  const owners = owningBranches(draft);
  const itemOf = (node: CommitNode): MenuItem<string> => {
    const { oid, subject } = summaryOf(node);
    const branch = owners.get(node.id);
    return { label: `${shortOid(oid)} ${subject}`, note: branch && shortRefName(branch.ref), value: node.id };
  };
  return inOrder(draft)
    .reverse()
    .filter((node) => node.kind === 'commit')
    .filter((node) => node.id !== source.id && !isFold(node) && !whyNoFoldInto(node))
    .map(itemOf);
}

interface MoveQuestions {
  node: CommitNode;
  change: TreeChange;
  targets: readonly MenuItem<string>[];
  onAnswer: (selection: Selection, target: string) => Promise<void>;
}

export function askWhatToMove(shell: Shell, { node, change, targets, onAnswer }: MoveQuestions): void {
  const askForTarget = (selection: Selection): void =>
    shell.openOverlay(
      <Menu question="Move it into which commit?" items={targets} onAccept={(target) => onAnswer(selection, target)} />,
    );
  shell.open(
    <PickScreen
      title="Move"
      subject={describeCommit(summaryOf(node))}
      change={change}
      partTitles={{ selected: 'moves to another commit', rest: 'stays in this commit' }}
      onAccept={askForTarget}
    />,
  );
}

interface AmendQuestions {
  node: CommitNode;
  staged: Staged;
  onAnswer: (part: Staged) => void | Promise<void>;
}

export async function askWhatToAmend(shell: Shell, { node, staged, onAnswer }: AmendQuestions): Promise<void> {
  const change = await readForPicker(shell, staged.trees);
  const answer = async (selection: Selection): Promise<void> => {
    await onAnswer({ ...staged, wanted: await selectedTree(shell.actionSession, change, selection) });
  };
  shell.open(
    <PickScreen
      startsWithAll
      title="Amend"
      subject="the index"
      change={change}
      partTitles={{ selected: `into ${describeCommit(summaryOf(node))}`, rest: 'stays staged' }}
      onAccept={answer}
    />,
  );
}
