import spinners from 'cli-spinners';
import { useEffect, useState } from 'react';
import { useUi } from './context.ts';

/** While it spins, the component is drawn again at every turn. `now` is the time of that turn. */
export function useSpinner(isSpinning: boolean): { frame: string; now: number } {
  const { frames, interval } = useUi().symbols.isAscii ? spinners.line : spinners.dots;
  const [now, setNow] = useState(0);
  useEffect(() => {
    const timer = isSpinning ? setInterval(() => setNow(performance.now()), interval) : undefined;
    return () => clearInterval(timer);
  }, [isSpinning, interval]);
  return { frame: frames[Math.floor(now / interval) % frames.length] ?? '', now };
}
