/** The one shape in which the command line, the screens, dumb terminals and the library run a command. */
import type { ChangeReport, Report } from '../model/report.ts';
import type { ForecastConflict } from './conflicts/forecast-conflicts.ts';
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
  /** The commits whose conflicts can be resolved before `apply`, the resolved ones too. */
  readonly conflicts?: readonly ForecastConflict[];
  /** The same command, with what has been resolved in forecasts so far. It is only for a preview that a person sees. */
  withSavedResolutions?(session: Session): Promise<Prepared<Preview, Result>>;
}

export function movesARef({ refs }: ChangeReport): boolean {
  return refs.length > 0;
}

/** The command as it is offered to a person, with its preview. */
export async function offered(session: Session, given: Prepared): Promise<{ prepared: Prepared; preview: Report }> {
  const prepared = (await given.withSavedResolutions?.(session)) ?? given;
  return { prepared, preview: await prepared.preview(session) };
}
