import type { PathTransition } from '../model/effects.ts';
import type { Oid } from '../model/objects.ts';
import type { FileChange } from '../model/report.ts';

export interface Repair {
  description: string;
  paths: PathTransition[];
  /** The commits whose work it brings back. */
  recoversFrom?: Oid[];
  /** Paths that it stages as they are on disk. */
  stages?: string[];
}

export interface Diagnosis {
  id: string;
  message: string;
  paths: string[];
  /** Absent where only the user can decide. */
  repair?: Repair;
  /** Worth knowing, and no damage. */
  harmless?: boolean;
  changes?: FileChange[];
}
