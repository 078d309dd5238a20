import type { ConflictKind, Remedy } from '../../model/conflict.ts';

export interface Option {
  id: string;
  label: string;
  remedy: Remedy;
}

/** A conflict in words, with the choices that resolve it. */
export interface Explanation {
  kind: ConflictKind;
  /** The path to show, where that is not the first that git names. */
  path?: string;
  hint: string;
  options: Option[];
}
