/** Selects all of `members`, unless `lead` is selected already: then it deselects them. */
export function toggled<T>(selected: ReadonlySet<T>, lead: T, members: readonly T[] = [lead]): ReadonlySet<T> {
  if (!selected.has(lead)) return new Set([...selected, ...members]);
  const leaving = new Set(members);
  return new Set([...selected].filter((each) => !leaving.has(each)));
}
