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
  scheme: Scheme;
}

const CELL = { width: 9, height: 18 };
const MARGIN = 14;
const SCHEMES = {
  dark: {
    background: '#1b1e24',
    foreground: '#d9dde4',
    palette: ['#3b4048', '#f0717a', '#8fce7b', '#e8c170', '#6cb3f2', '#cd8be8', '#5cc8d2', '#d9dde4'],
  },
  light: {
    background: '#ffffff',
    foreground: '#24292f',
    palette: ['#24292f', '#cf222e', '#116329', '#8a5c00', '#0969da', '#8250df', '#1b7c83', '#6e7781'],
  },
};
type Scheme = (typeof SCHEMES)['dark'];
const FONTS = ['DejaVuSansMono', 'DejaVuSansMono-Bold', 'DejaVuSans'].map((name) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`),
);

const escaped = (text: string) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function paletteColor(index: number, { palette }: Scheme): string {
  if (index < 16) return required(palette[index % 8], 'a colour');
  const cube = [36, 6, 1].map((size) => Math.floor((index - 16) / size) % 6).map((step) => (step ? 55 + 40 * step : 0));
  const channels = index < 232 ? cube : Array<number>(3).fill(8 + 10 * (index - 232));
  return `rgb(${channels.join()})`;
}

function colorsOf(cell: IBufferCell, scheme: Scheme): { text: string | undefined; behind: string | undefined } {
  const colorOf = (value: number, isRgb: boolean) =>
    isRgb ? `#${value.toString(16).padStart(6, '0')}` : paletteColor(value, scheme);
  const text = cell.isFgDefault() ? undefined : colorOf(cell.getFgColor(), cell.isFgRGB());
  const behind = cell.isBgDefault() ? undefined : colorOf(cell.getBgColor(), cell.isBgRGB());
  return cell.isInverse() ? { text: behind ?? scheme.background, behind: text ?? scheme.foreground } : { text, behind };
}

function backgroundsOf(line: IBufferLine, y: number, scheme: Scheme): string {
  const runs: { color: string; x: number; end: number }[] = [];
  for (let x = 0; x < line.length; x++) {
    const { behind } = colorsOf(required(line.getCell(x), 'a cell'), scheme);
    const last = runs.at(-1);
    if (last?.end === x && last.color === behind) last.end++;
    else if (behind) runs.push({ color: behind, x, end: x + 1 });
  }
  const rects = runs.map(({ color, x, end }) => {
    const place = `x="${MARGIN + x * CELL.width}" y="${MARGIN + y * CELL.height}"`;
    return `<rect ${place} width="${(end - x) * CELL.width}" height="${CELL.height}" fill="${color}"/>`;
  });
  return rects.join('');
}

function styleOf(cell: IBufferCell, scheme: Scheme): string {
  const { text } = colorsOf(cell, scheme);
  return [
    text ? ` fill="${text}"` : '',
    cell.isBold() ? ' font-weight="bold"' : '',
    cell.isDim() ? ' opacity=".6"' : '',
    cell.isUnderline() ? ' text-decoration="underline"' : '',
  ].join('');
}

/** Each word is placed by itself, so that the columns hold in whatever font the reader has. */
function rowOf(line: IBufferLine, y: number, scheme: Scheme): string {
  const words: { text: string; style: string; x: number; end: number }[] = [];
  for (let x = 0; x < line.length; x++) {
    const cell = required(line.getCell(x), 'a cell');
    const text = cell.getChars().trim();
    const style = styleOf(cell, scheme);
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

export function frameOf(
  { lines, emulator: { cols, rows } }: Terminal,
  background: keyof typeof SCHEMES = 'dark',
): Frame {
  const scheme = SCHEMES[background];
  return {
    width: cols * CELL.width + 2 * MARGIN,
    height: rows * CELL.height + 2 * MARGIN,
    body: lines.map((line, y) => backgroundsOf(line, y, scheme) + rowOf(line, y, scheme)).join('\n'),
    scheme,
  };
}

function svg({ width, height, scheme }: Frame, body: string): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14.95" fill="${scheme.foreground}">
<rect width="100%" height="100%" rx="8" fill="${scheme.background}"/>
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
