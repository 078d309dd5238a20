/** How each parent, base and merge is known, in words. */
import { shortOid } from '../../model/objects.ts';
import { shortRefName, type Ref } from '../../model/refs.ts';
import type { StackBranch } from '../../stack/branch-graph.ts';
import type { MergeEvidence } from '../../stack/merged.ts';
import type { ParentEvidence, ParentLink } from '../../stack/parent-link.ts';
import { refsOfProtected } from '../../stack/protected.ts';
import type { Survey } from '../../stack/survey.ts';
import { count, listed } from '../../text/display.ts';

export function parentEvidence({ parent, fork, evidence, replaced }: ParentLink): string {
  const name = shortRefName(parent.ref.name);
  const reasons: Record<ParentEvidence, string> = {
    recorded: 'you stated that, and it is recorded in the settings',
    tip: `it contains the tip of ${name}`,
    created: `it was started from ${name}`,
    tracked: `${name} is set as its upstream`,
    reflog: `the reflog of ${name} shows that ${shortOid(fork)} was a commit of that branch`,
    log: `the operation log shows that ${name} was replayed from ${shortOid(fork)}`,
    merged: `it grew from ${name}, which has merged it since`,
  };
  const rewritten = replaced.size
    ? `, and ${name} has since rewritten ${count(replaced.size, 'commit')} beneath it`
    : '';
  return `Its parent is ${name}: ${reasons[evidence]}${rewritten}.`;
}

export function baseEvidence({ remoteBases, branchGraph, recorded }: Survey, branch: StackBranch, base: Ref): string {
  const reasons = {
    recorded: 'you stated that, and it is recorded in the settings',
    tracked: 'its stack tracks that branch',
    created: 'its stack was started from that branch',
    commits: "its lowest commits are other people's, and that branch has them",
    trunk: 'that is the trunk',
    protected: 'it grew from that protected branch',
  };
  const stated = recorded.get(branch.ref.name)?.name;
  const isStated = branch.base && refsOfProtected(branch.base).some(({ name }) => name === stated);
  const inferred = branch.base === branchGraph.protection.trunk ? 'trunk' : 'protected';
  const usual = isStated ? 'recorded' : inferred;
  return `Its base is ${shortRefName(base.name)}: ${reasons[remoteBases.get(branch.ref.name)?.evidence ?? usual]}.`;
}

export function mergeEvidence(evidence: MergeEvidence): string {
  switch (evidence.kind) {
    case 'ancestry':
      return `It is merged: its commits are part of ${shortRefName(evidence.branch)}.`;
    case 'stated': {
      if (evidence.request === undefined) return 'It is merged: you stated that with "sync --merged".';
      const landed = evidence.mergeCommit ? `, and landed in ${shortOid(evidence.mergeCommit)}` : '';
      return `It is merged: the forge says that #${evidence.request} held its commits${landed}.`;
    }
    case 'operation':
      return `It is merged: operation ${evidence.id} found all of its commits merged, and dropped them.`;
    case 'changes':
      return evidence.holders.length
        ? `It is merged: its changes are in ${listed(evidence.holders.map(shortOid))}.`
        : 'It is merged: each of its commits becomes empty when it is replayed.';
  }
}
