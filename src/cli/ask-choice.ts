import { interrupted } from '../model/errors.ts';
import { printable } from '../text/display.ts';

/** Asks in plain text until the answer is a choice or its number. An empty answer gives up. */
export async function askChoice(question: string, choices: readonly string[], signal?: AbortSignal): Promise<string> {
  const { createInterface } = await import('node:readline');
  const { stdin, stderr } = process;
  const prompt = `Which one? [1-${choices.length}] `;
  const rows = choices.map((choice, n) => `  ${n + 1}  ${printable(choice)}\n`);
  stderr.write(`${question}\n${rows.join('')}${prompt}`);
  const reader = createInterface({ input: stdin, terminal: false, signal });
  try {
    for await (const line of reader) {
      const answer = line.trim();
      if (answer === '') break;
      const chosen = choices[Number(answer) - 1] ?? choices.find((choice) => choice === answer);
      if (chosen !== undefined) return chosen;
      stderr.write(prompt);
    }
  } finally {
    reader.close();
  }
  throw interrupted();
}
