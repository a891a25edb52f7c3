// Wraps long lines so that they go on under their own indentation, by which Lisp is read.

import { Decoration, EditorView } from "@codemirror/view";

/** In columns. The limit leaves a deep line some room on a phone. */
const [HANG, DEEPEST] = [2, 20];

const hanging = EditorView.decorations.compute(["doc"], ({ doc }) => {
  const marks = [];
  for (let number = 1; number <= doc.lines; number++) {
    const { from, text } = doc.line(number);
    const columns = Math.min(text.search(/[^ ]|$/) + HANG, DEEPEST);
    const style = `padding-left: calc(${columns}ch + 6px); text-indent: -${columns}ch`;
    marks.push(Decoration.line({ attributes: { style } }).range(from));
  }
  return Decoration.set(marks);
});

export const wrapping = [EditorView.lineWrapping, hanging];
