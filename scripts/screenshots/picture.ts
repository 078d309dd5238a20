/** Draws what a terminal emulator holds, as SVG and as PNG. */
import { createRequire } from 'node:module';
import { Resvg, type ResvgRenderOptions } from '@resvg/resvg-js';
import type { IBufferCell, IBufferLine } from '@xterm/headless';
import type { Terminal } from '#test-support/terminal';
import { required } from '../../src/model/errors.ts';

export interface Frame {
  width: number;
  height: number;
  body: string;
}

const CELL = { width: 9, height: 18 };
const MARGIN = 14;
const BACKGROUND = '#1b1e24';
const FOREGROUND = '#d9dde4';
const PALETTE = ['#3b4048', '#f0717a', '#8fce7b', '#e8c170', '#6cb3f2', '#cd8be8', '#5cc8d2', '#d9dde4'];
const FONTS = ['DejaVuSansMono', 'DejaVuSansMono-Bold', 'DejaVuSans'].map((name) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`),
);

const escaped = (text: string) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function styleOf(cell: IBufferCell): string {
  return [
    cell.isFgPalette() ? ` fill="${PALETTE[cell.getFgColor() % 8]}"` : '',
    cell.isBold() ? ' font-weight="bold"' : '',
    cell.isDim() ? ' opacity=".6"' : '',
    cell.isUnderline() ? ' text-decoration="underline"' : '',
  ].join('');
}

/** Each word is placed by itself, so that the columns hold in whatever font the reader has. */
function rowOf(line: IBufferLine, y: number): string {
  const words: { text: string; style: string; x: number; end: number }[] = [];
  for (let x = 0; x < line.length; x++) {
    const cell = required(line.getCell(x), 'a cell');
    const text = cell.getChars().trim();
    const style = styleOf(cell);
    const last = words.at(-1);
    if (!text) continue;
    if (last?.end === x && last.style === style && /^[!-~]+$|^─+$/.test(last.text + text)) {
      last.text += text;
      last.end = x + 1;
    } else words.push({ text, style, x, end: x + 1 });
  }
  const top = MARGIN + 14 + y * CELL.height;
  return words
    .map(({ text, style, x }) => `<text x="${MARGIN + x * CELL.width}" y="${top}"${style}>${escaped(text)}</text>`)
    .join('');
}

export function frameOf({ lines, emulator: { cols, rows } }: Terminal): Frame {
  return {
    width: cols * CELL.width + 2 * MARGIN,
    height: rows * CELL.height + 2 * MARGIN,
    body: lines.map(rowOf).join('\n'),
  };
}

function svg({ width, height }: Frame, body: string): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14.95" fill="${FOREGROUND}">
<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>
${body}
</svg>
`;
}

export function png(frame: Frame): Buffer {
  const options: ResvgRenderOptions = {
    font: { fontFiles: FONTS, loadSystemFonts: false },
    fitTo: { mode: 'zoom', value: 1.5 },
  };
  return new Resvg(svg(frame, frame.body), options).render().asPng();
}

/** Shows the frames in turn, for ever. Where nothing animates, the first one stays. */
export function animation(frames: Frame[], seconds: number): string {
  const share = (100 / frames.length).toFixed(3);
  const style = `<style>@keyframes turn{0%{opacity:1}${share}%,100%{opacity:0}}g{animation:turn ${seconds * frames.length}s step-end infinite}</style>`;
  const groups = frames.map(
    ({ body }, n) => `<g opacity="${n ? 0 : 1}" style="animation-delay:${n * seconds}s">\n${body}\n</g>`,
  );
  return svg(required(frames[0], 'the first frame'), [style, ...groups].join('\n'));
}
