import { useLayoutEffect, useRef, type RefObject } from 'react';

/** For an effect that needs the newest value, and should not start again because of it. */
export function useLatest<T>(value: T): RefObject<T> {
  const latest = useRef(value);
  useLayoutEffect(() => {
    latest.current = value;
  });
  return latest;
}
