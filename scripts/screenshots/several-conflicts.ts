/** A stop with several files in conflict, for the pictures of the merge editor. */
import type { Repo } from '#test-support/repo';

function schedule(call: string, tasks: string): string {
  return `import { forecast } from './weather';
import type { Bed, Task } from './garden';

export async function needsWater(bed: Bed): Promise<boolean> {
  const today = new Date();
  const rain = await ${call};
  return rain.millimetres < bed.thirst;
}

export function tasksFor(bed: Bed): Task[] {
  const tasks: Task[] = [];
${tasks}
  return tasks.sort((a, b) => a.due - b.due);
}
`;
}

const WATER = "  tasks.push({ name: 'water', due: 1 });";

export function severalConflicts(top: Repo): Repo {
  top.git('init', '-q', 'merging');
  const repo = top.at('merging');
  const files = (days: number, version: string) => ({
    'src/legacy/frost.ts': `export function frostWarning(degrees: number): boolean {\n  // Seedlings suffer before the air freezes.\n  return degrees < ${days};\n}\n`,
    'src/package.json': `{\n  "name": "garden",\n  "version": "${version}"\n}\n`,
  });
  repo.commit('plan the garden', {
    ...files(2, '1.0.0'),
    'src/schedule.ts': schedule('forecast(bed.place, today)', WATER),
  });
  repo.on('compost', 'main').commit('feed the beds', {
    ...files(4, '1.0.1'),
    'src/schedule.ts': schedule(
      'forecast(bed.garden.place, today)',
      `${WATER}\n  if (bed.isHungry) tasks.push({ name: 'feed', due: 7 });`,
    ),
  });
  repo.on('main').commit('look three days ahead', {
    ...files(2, '1.1.0'),
    'src/legacy': null,
    'src/schedule.ts': schedule(
      'forecast(bed.place, today, { days: 3 })',
      "  tasks.push({ name: 'water', due: bed.isDry ? 0 : 3 });\n  tasks.push({ name: 'weed', due: 14 });",
    ),
  });
  repo.on('compost').run('git', ['replant', '--onto', 'main'], { code: 1 });
  return repo;
}
