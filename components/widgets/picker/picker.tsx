import { Box } from 'ink';
import { useMemo, type ReactNode } from 'react';
import { unitsOfFile } from '../../../src/plan/edit/tree-change.ts';
import { count } from '../../../src/text/display.ts';
import { useTheme } from '../../theme.ts';
import { useArea, type Area } from '../area.ts';
import { CodePane, sourceOf } from '../code/code-pane.tsx';
import { useScroll } from '../code/use-scroll.ts';
import { Pane } from '../pane.tsx';
import { PickerList, type NoteOf } from './picker-list.tsx';
import { previewOf, type PartName } from './preview.ts';
import type { PickerModel } from './use-picker.ts';

const PREVIEW_SHARE = 0.42;

interface PickerProps {
  picker: PickerModel;
  /** What is being divided. */
  title: string;
  /** What becomes of each part. */
  partTitles: Record<PartName, string>;
  noteOf?: NoteOf;
}

interface PreviewProps extends Area {
  picker: PickerModel;
  part: PartName;
  title: string;
}

function PreviewPane({ picker, part, title, ...area }: PreviewProps): ReactNode {
  const { more } = useTheme().symbols;
  const { change, selection } = picker;
  const row = picker.list.item;
  const file = row?.file;
  const { lines, places } = useMemo(
    () => previewOf(change, selection, part, file, more),
    [change, selection, part, file, more],
  );
  const scroll = useScroll(row?.key ?? '');
  const place = row && (places.get(row.hunk ?? row.file) ?? places.get(row.file));
  const around = place && { line: Math.min(place.line, lines.length - 1), length: Math.max(place.length, 1) };
  const source = sourceOf(file?.path ?? '', lines);
  return <CodePane {...area} title={[title]} hasFocus={false} source={source} scroll={scroll} around={around} />;
}

/** The body of a screen that divides a change: files, hunks and lines with checkboxes, over a preview of both parts. */
export function Picker({ picker, title, partTitles, noteOf }: PickerProps): ReactNode {
  const { width, height } = useArea();
  const { change, selection } = picker;
  const total = useMemo(() => change.files.flatMap(unitsOfFile).length, [change]);
  const preview = { picker, height: Math.round(height * PREVIEW_SHARE) };
  const half = Math.floor(width / 2);
  const note = `${selection.size} of ${count(total, 'change')} selected`;
  return (
    <>
      <Pane title={[title]} note={[[note, 'faint']]} hasFocus width={width} height={height - preview.height}>
        <PickerList picker={picker} noteOf={noteOf} />
      </Pane>
      <Box flexShrink={0}>
        <PreviewPane {...preview} part="selected" title={partTitles.selected} width={half} />
        <PreviewPane {...preview} part="rest" title={partTitles.rest} width={width - half} />
      </Box>
    </>
  );
}
