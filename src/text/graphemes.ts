const PLAIN_ASCII = /^[\t -~]*$/;
let segmenter: Intl.Segmenter | undefined;

/** What a reader sees as single characters. */
export function graphemesOf(text: string): string[] {
  if (PLAIN_ASCII.test(text)) return [...text];
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}
