/** Runs the product in a terminal of one size, and saves what it shows. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT, type Repo } from '#test-support/repo';
import { Terminal, type Wanted } from '#test-support/terminal';
import { animation, frameOf, png, type Frame } from './picture.ts';

export const FOLDER = join(PROJECT, 'screenshots');

export interface Window {
  /** Follows the screen's name in the name of its file. */
  suffix: string;
  columns: number;
  rows: number;
  background?: 'light';
}

export interface Step {
  /** A step with no name has no picture of its own. */
  name?: string;
  keys?: string;
  shows: Wanted[];
}

export class Camera {
  constructor(
    readonly top: Repo,
    private readonly window: Window,
  ) {}

  demo(name: string): Repo {
    this.top.replant('demo', name);
    return this.top.at(name);
  }

  /** Runs the program through these steps, and gives the frame after each. */
  async follow(repo: Repo, args: string[], steps: Step[]): Promise<Frame[]> {
    const { columns, rows, background, suffix } = this.window;
    const terminal = new Terminal(repo, args, { columns, rows, env: background ? { COLORFGBG: '0;15' } : {} });
    const frames: Frame[] = [];
    try {
      await terminal.see('? help');
      for (const { name, keys = '', shows } of steps) {
        await terminal.press(keys, ...shows);
        const frame = frameOf(terminal, background);
        frames.push(frame);
        if (name) writeFileSync(join(FOLDER, `${name}${suffix}.png`), png(frame));
      }
    } finally {
      await terminal.close();
    }
    return frames;
  }

  saveAnimation(name: string, frames: Frame[]): void {
    if (this.window.suffix === '') writeFileSync(join(FOLDER, `${name}.svg`), animation(frames, 2.5));
  }
}
