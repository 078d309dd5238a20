import { commitText } from '../../../src/app/queries/inspect.ts';
import { describeCommit, type CommitSummary } from '../../../src/model/objects.ts';
import type { Shell } from '../../shell/shell.ts';
import { loadGrammars, patchLines } from '../../widgets/text/highlight.ts';
import { Viewer } from '../../widgets/viewer.tsx';

export async function viewCommit(shell: Shell, commit: CommitSummary): Promise<void> {
  const [text] = await Promise.all([commitText(shell.session, commit.oid), loadGrammars()]);
  shell.open(<Viewer paneTitle="Commit" title={[[describeCommit(commit), 'strong']]} lines={patchLines(text)} />);
}
