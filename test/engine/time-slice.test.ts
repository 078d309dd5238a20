import { expect, onTestFinished, test, vi } from 'vitest';
import { yieldIfDue } from '../../src/model/time-slice.ts';

test('long work lets the event loop turn once for each slice, and short work never waits', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  expect([yieldIfDue(), yieldIfDue()]).toEqual([undefined, undefined]);

  for (const slice of [1, 2]) {
    let hasTurned = false;
    setImmediate(() => (hasTurned = true));
    now += 100;
    await yieldIfDue();
    expect(hasTurned, `after slice ${slice}`).toBe(true);
  }
  expect(yieldIfDue()).toBeUndefined();
});
