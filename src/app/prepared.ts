/** The one shape in which the command line, the screens, dumb terminals and the library run a command. */
import type { ChangeReport, Report } from '../model/report.ts';
import type { Session } from './session.ts';

/**
 * A command that has been worked out, and has changed nothing yet. A command that cannot be used is refused while it is
 * being prepared. Each call takes its own session, and so its own signal and progress.
 */
export interface Prepared<Preview extends Report = Report, Result extends Report = Preview> {
  /** The verb that accepts it, such as "Push". */
  readonly title: string;
  /** What `apply` would do. */
  preview(session: Session): Promise<Preview>;
  apply(session: Session): Promise<Result>;
  /** Nobody is asked about a command that would change nothing. */
  changesAnything(preview: Preview): boolean;
}

export function movesARef({ refs }: ChangeReport): boolean {
  return refs.length > 0;
}
