/** For showing a remote, which may be a URL with a password or a token in it. */
export function withoutCredentials(remote: string): string {
  const withoutUser = remote
    .replace(/^(https?:\/\/)[^/]*@/i, '$1')
    // A password may have a slash that nobody escaped. Digits alone are a port.
    .replace(/^(https?:\/\/)[^/:[]*:(?!\d+\/).*@/i, '$1')
    .replace(/^([\w+]+:\/\/[^/:@]*):[^/]*@/, '$1@');
  return withoutUser.replace(/^(https?:\/\/[^?]*)\?.*/i, '$1');
}

/** git quotes a URL that it cannot reach, and leaves in it a query or a password that it failed to parse. */
export function withoutQuotedCredentials(text: string): string {
  return text.replace(/(?<=')https?:\/\/[^'\s]*(?=')/gi, withoutCredentials);
}
