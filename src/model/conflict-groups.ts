/** git reports notes and unmerged entries. Those that share a path are one conflict. */
import { addTo, appendAll } from './lists.ts';
import type { MergeNote, MergeResult } from './merge.ts';
import type { IndexEntry } from './objects.ts';

export interface Group {
  paths: string[];
  notes: MergeNote[];
  stages: IndexEntry[];
}

export function groupConflicts({ notes, stages }: MergeResult): Group[] {
  const groupOf = new Map<string, Group>();
  const groups = new Set<Group>();
  const join = (paths: readonly string[]): Group => {
    const group: Group = { paths: [], notes: [], stages: [] };
    for (const old of new Set(paths.flatMap((path) => groupOf.get(path) ?? []))) {
      groups.delete(old);
      appendAll(group.paths, old.paths);
      appendAll(group.notes, old.notes);
    }
    group.paths = [...new Set([...group.paths, ...paths])];
    for (const path of group.paths) groupOf.set(path, group);
    groups.add(group);
    return group;
  };
  for (const note of notes) if (note.type.startsWith('CONFLICT')) join(note.paths).notes.push(note);
  for (const entry of stages) (groupOf.get(entry.path) ?? join([entry.path])).stages.push(entry);
  return groups.size ? [...groups] : [{ paths: [], notes: [...notes], stages: [] }];
}

export function stagesByPath({ stages }: { stages: readonly IndexEntry[] }): Map<string, IndexEntry[]> {
  const byPath = new Map<string, IndexEntry[]>();
  for (const entry of stages) addTo(byPath, entry.path, entry);
  return byPath;
}

export function noteOf({ notes }: Group, type: string): MergeNote | undefined {
  return notes.find((note) => note.type.includes(type));
}

export function stageOf(
  { stages }: { stages: readonly IndexEntry[] },
  stage: 1 | 2 | 3,
  path?: string,
): IndexEntry | undefined {
  return stages.find((entry) => entry.stage === stage && (path === undefined || entry.path === path));
}
