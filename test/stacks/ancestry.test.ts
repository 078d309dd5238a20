import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Ancestry } from '../../src/model/ancestry.ts';
import { parentsFirst } from '../../src/model/graph.ts';
import { runs } from '../support/scenes.ts';

const commit = fc.record({ back: fc.uniqueArray(fc.nat(4), { maxLength: 3 }), isLandmark: fc.boolean() });

test('a history that reuses the cached histories of its ancestors equals a full walk', () => {
  const property = fc.property(fc.array(commit, { maxLength: 30 }), fc.array(fc.nat(32)), (commits, asked) => {
    const graph = new Map(commits.map(({ back }, n) => [`${n}`, back.map((distance) => `${n + 1 + distance}`)]));
    const ancestry = new Ancestry(graph, new Set([...graph.keys()].filter((n) => commits[n].isLandmark)));
    for (const tip of asked.map(String)) {
      const history = ancestry.of(tip);
      const walked = parentsFirst(graph, [tip]);
      const boundary = walked.flatMap((each) => graph.get(each)).filter((parent) => !graph.has(parent));
      expect(history.commits).toEqual(walked);
      expect(history.boundary).toEqual([...new Set(boundary)]);
      expect(new Set([...graph.keys(), ...boundary].filter(history.has))).toEqual(new Set(walked));
    }
  });
  fc.assert(property, runs(300));
});
