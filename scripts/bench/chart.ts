import type { Race } from './race.ts';

const WIDTH = 720;
const LABEL_WIDTH = 210;
const LONGEST_BAR = 400;
const ROW_HEIGHT = 20;

/** Bars on one scale for each workload. */
export function chart(races: Race[]): string {
  let y = 8;
  const text = (x: number, content: string, more = '') => `<text x="${x}" y="${y}"${more}>${content}</text>`;
  const parts = races.flatMap(({ title, rows }) => {
    const longest = Math.max(...rows.map(({ seconds }) => seconds));
    y += ROW_HEIGHT + 8;
    const heading = text(16, title, ' font-weight="bold"');
    const bars = rows.map(({ name, seconds, agrees }) => {
      const width = Math.max(1, Math.round((LONGEST_BAR * seconds) / longest));
      const fill = name.startsWith('git-replant') ? '#2f8f4e' : '#9aa3ad';
      y += ROW_HEIGHT;
      const bar = `<rect x="${LABEL_WIDTH}" y="${y - 12}" width="${width}" height="14" fill="${fill}"/>`;
      return (
        text(28, agrees ? name : `${name} (other trees)`) +
        bar +
        text(LABEL_WIDTH + width + 6, `${seconds.toFixed(seconds < 0.1 ? 3 : 2)} s`)
      );
    });
    return [heading, ...bars];
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + ROW_HEIGHT}" font-family="DejaVu Sans, Arial, sans-serif" font-size="13" fill="#1f2328">
<rect width="100%" height="100%" rx="8" fill="#fff"/>
${parts.join('\n')}
</svg>
`;
}
