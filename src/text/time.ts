const LATEST_SECONDS = 253_402_300_799;

const UNITS = [
  ['y', 365 * 86_400],
  ['mo', 30 * 86_400],
  ['w', 7 * 86_400],
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
] as const;

/** A commit can claim any date, even one that JavaScript cannot hold. */
export function isoTime(seconds: number): string {
  return new Date(Math.min(Math.max(seconds, 0), LATEST_SECONDS) * 1000).toISOString().replace(/\.\d+Z$/, 'Z');
}

export function nowInSeconds(): number {
  return Math.floor(Date.now() / 1000);
}

/** "3 d ago". */
export function age(seconds: number, now = nowInSeconds()): string {
  const unit = UNITS.find(([, length]) => now - seconds >= length);
  return unit ? `${Math.floor((now - seconds) / unit[1])} ${unit[0]} ago` : 'just now';
}
