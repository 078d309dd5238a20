import type { ReplantError } from '../model/errors.ts';
import type { Report } from '../model/report.ts';
import { fromBytes } from '../text/bytes.ts';

/** JSON.stringify leaves these as they are, and a terminal would act on them. */
const ACTIVE = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

function encode(fields: object): string {
  const text = JSON.stringify({ schema: 1, ...fields }, null, 2);
  return `${text.replace(ACTIVE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
}

export function reportJson(report: Report): string {
  const conflicts = report.conflicts?.map((conflict) => ({
    ...conflict,
    choices: conflict.choices.map(({ id, label, command }) => ({ id, label, command })),
  }));
  return encode({
    ...report,
    needsAttention: undefined,
    showsEvidence: undefined,
    conflicts,
    output: report.output?.length ? fromBytes(report.output) : undefined,
  });
}

export function errorJson({ message, hint }: ReplantError, warnings: readonly string[]): string {
  return encode({ outcome: 'error', warnings, error: { message, hint } });
}
