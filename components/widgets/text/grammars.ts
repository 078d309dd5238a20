import { common, createLowlight } from 'lowlight';
import { yieldIfDue } from '../../../src/model/time-slice.ts';

export type Lowlight = ReturnType<typeof createLowlight>;

/** In a file of its own, so that it loads only once there is code to show. */
export async function withCommonGrammars(): Promise<Lowlight> {
  const lowlight = createLowlight();
  for (const [name, grammar] of Object.entries(common)) {
    await yieldIfDue();
    lowlight.register(name, grammar);
  }
  return lowlight;
}
