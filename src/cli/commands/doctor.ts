import type { RepositoryCommand } from '../command.ts';

export const doctorCommand: RepositoryCommand = {
  usage: ['doctor [--fix]'],
  summary: 'Find and repair a damaged sparse checkout or an interrupted operation.',
  options: ['fix', 'dry-run'],
  takes: 'nothing',
  examples: [['doctor --fix', 'repair it; undo takes that back']],
  run: async ({ session, given, asks }) => {
    const { doctor } = await import('../../app/commands/doctor.ts');
    const report = await doctor(session, { fix: given.flag('fix') && !given.flag('dry-run') });
    return asks && !given.flag('dry-run') && report.findings.some(({ fix, fixed }) => fix && !fixed)
      ? { screen: 'doctor', report }
      : report;
  },
};
