import { repositoryName } from '../../../src/app/queries/home.ts';
import type { Session } from '../../../src/app/session.ts';
import type { Line } from '../../../src/present/report-lines.ts';

export function homeTitle(session: Session): Line {
  return [['Home', ['accent', 'strong']], `  ${repositoryName(session)}`];
}
