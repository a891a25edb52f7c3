// The two CodeMirror views: the source, and its JavaScript.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, Prec } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { syntaxOf } from "./syntax.js";
import { wrapping } from "./wrapping.js";

/** @typedef {import("../../npm/src/index.js").Diagnostic} Diagnostic */

const colours = syntaxHighlighting(classHighlighter);

export class SourceEditor {
  #syntax = new Compartment();
  #view;

  /** @param {Element} parent @param {{ onChange(): void, onRun(): void }} listeners */
  constructor(parent, { onChange, onRun }) {
    const extensions = [
      Prec.highest(keymap.of([{ key: "Mod-Enter", run: () => (onRun(), true) }])),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
      [colours, lineNumbers(), highlightActiveLine(), history(), bracketMatching(), closeBrackets()],
      wrapping,
      this.#syntax.of([]),
      EditorView.contentAttributes.of({ "aria-label": "Source" }),
      EditorView.updateListener.of((update) => update.docChanged && onChange()),
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Replaces the text, in a way that can be undone. @param {import("./languages.js").Language} language @param {string} text */
  open(language, text) {
    this.#view.dispatch({
      changes: { from: 0, to: this.#view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: this.#syntax.reconfigure(syntaxOf(language)),
      scrollIntoView: true,
    });
  }

  /** @param {Diagnostic[]} diagnostics */
  mark(diagnostics) {
    const placed = diagnostics.filter(({ line }) => line !== undefined);
    const marks = placed.map(({ severity, message, help, line, column, endLine, endColumn }) => {
      const from = this.#offset(line, column);
      const to = Math.max(this.#offset(endLine, endColumn), from);
      return { from, to, severity, message: help ? `${message}\n${help}` : message };
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, marks));
  }

  /** @param {Diagnostic} diagnostic */
  goTo({ line, column }) {
    this.#view.dispatch({ selection: { anchor: this.#offset(line, column) }, scrollIntoView: true });
    this.#view.focus();
  }

  /** The compiler counts characters, and the editor UTF-16 units. */
  #offset(line = 1, column = 1) {
    const { doc } = this.#view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    return from + [...text].slice(0, column - 1).join("").length;
  }
}

/** @param {Element} parent @returns {(code: string) => void} Shows some code. */
export function javascriptViewer(parent) {
  const attributes = EditorView.contentAttributes.of({ "aria-label": "JavaScript", inputmode: "none" });
  const view = new EditorView({
    parent,
    extensions: [colours, javascriptLanguage, attributes, EditorState.readOnly.of(true)],
  });
  return (code) => {
    // Replacing only what differs keeps the reader's place.
    const old = view.state.doc.toString();
    let [start, end] = [0, 0];
    const shorter = Math.min(old.length, code.length);
    while (start < shorter && old[start] === code[start]) start++;
    while (start + end < shorter && old.at(-1 - end) === code.at(-1 - end)) end++;
    view.dispatch({ changes: { from: start, to: old.length - end, insert: code.slice(start, code.length - end) } });
  };
}
