/** The build makes this file a bundle of its own, so that other commands never read these libraries. */
export { Octokit } from '@octokit/core';
export { composePaginateRest } from '@octokit/plugin-paginate-rest';
export { Agent, ProxyAgent, Response } from 'undici';
