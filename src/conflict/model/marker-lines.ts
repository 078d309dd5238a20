/** Looks for markers in a file of any size, even one that is too large for a string. */
import type { Sides } from '../../model/merge.ts';
import { toByteText, utf16EncodingOf } from '../../text/bytes.ts';
import { byteText, GIT_LABELS, hasMarkers, textBytes } from './markers.ts';

const PART_BYTES = 1024 * 1024;

/** With one character for each byte, and UTF-16 as UTF-8. */
function* partsOf(data: Buffer): Generator<string> {
  const encoding = utf16EncodingOf(data);
  const decoder = encoding && new TextDecoder(encoding);
  for (let start = 0; start < data.length; start += PART_BYTES) {
    const part = data.subarray(start, start + PART_BYTES);
    yield decoder ? toByteText(decoder.decode(part, { stream: true })) : byteText(part);
  }
}

/** Parts that end where a line does. Only a line that is far too long for a marker is cut. */
function* wholeLinesOf(data: Buffer): Generator<string> {
  let unfinished = '';
  for (const part of partsOf(data)) {
    const end = part.lastIndexOf('\n') + 1 || part.lastIndexOf('\r') + 1 || part.length;
    yield unfinished + part.slice(0, end);
    unfinished = part.slice(end);
  }
  yield unfinished;
}

/** A small file's text. Of a large file, only the lines that hold one of these texts. */
export function textAround(data: Buffer, wanted: readonly string[]): string {
  if (data.length <= PART_BYTES) return byteText(data);
  const isWanted = (text: string): boolean => wanted.some((each) => text.includes(each));
  const found: Buffer[] = [];
  for (const part of wholeLinesOf(data)) {
    // A line that stayed a slice of its part would keep all of that in memory.
    if (isWanted(part))
      found.push(
        textBytes(
          `${part
            .split(/[\r\n]/)
            .filter(isWanted)
            .join('\n')}\n`,
        ),
      );
  }
  return byteText(Buffer.concat(found));
}

/** As much of a file as `hasMarkers` needs. */
export function markerText(data: Buffer, labels: Sides<string>): string {
  const markers = [labels, GIT_LABELS].flatMap(({ base, onto, commit }) => [`< ${onto}`, `| ${base}`, `> ${commit}`]);
  return textAround(data, markers.map(toByteText));
}

export function fileHasMarkers(data: Buffer, labels: Sides<string>): boolean {
  return hasMarkers(markerText(data, labels), labels);
}
