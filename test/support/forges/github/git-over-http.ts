import { spawnSync } from 'node:child_process';

/** Gives the reply of `git http-backend`. `path` is what follows the repository in the URL. */
export function serveGit(repository, request, path, input) {
  const { stdout } = spawnSync('git', ['http-backend'], {
    input,
    maxBuffer: Infinity,
    env: {
      ...process.env,
      GIT_PROJECT_ROOT: repository.path,
      GIT_HTTP_EXPORT_ALL: '1',
      PATH_INFO: path,
      QUERY_STRING: request.url.split('?')[1] ?? '',
      REQUEST_METHOD: request.method,
      REMOTE_USER: 'dev',
      CONTENT_TYPE: request.headers['content-type'] ?? '',
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'] ?? '',
      GIT_PROTOCOL: request.headers['git-protocol'] ?? '',
    },
  });
  if (path === '/git-receive-pack') repository.afterPush();
  const end = stdout.indexOf('\r\n\r\n');
  const lines = stdout.subarray(0, end).toString().split('\r\n');
  const { Status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ')));
  return { status: parseInt(Status), headers, text: stdout.subarray(end + 4) };
}
