/** Makes every picture in screenshots/ from the running product. */
import { mkdirSync, rmSync } from 'node:fs';
import { makeHome, Repo } from '#test-support/repo';
import { Camera, FOLDER, type Window } from './screenshots/camera.ts';
import { EVERY_SCENE, home, merging } from './screenshots/scenes.ts';

async function takePictures(window: Window, scenes: typeof EVERY_SCENE): Promise<void> {
  const { home: directory, env } = makeHome();
  const camera = new Camera(new Repo(directory, { ...env, COLORTERM: 'truecolor' }), window);
  try {
    for (const scene of scenes) await scene(camera);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

rmSync(FOLDER, { recursive: true, force: true });
mkdirSync(FOLDER);
await takePictures({ suffix: '', columns: 80, rows: 24 }, EVERY_SCENE);
await takePictures({ suffix: '-wide', columns: 140, rows: 28 }, EVERY_SCENE);
await takePictures({ suffix: '-light', columns: 140, rows: 28, background: 'light' }, [home, merging]);
