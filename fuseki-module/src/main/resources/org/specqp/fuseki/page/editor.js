// The query editor: CodeMirror, with long lines wrapped and Tab left free to move the focus.
/* global CodeMirror */

const RANKING = {
  token(stream) {
    if (stream.match(/sq:\w+/)) {
      return "ranking";
    }
    stream.match(/[\w:]+/) || stream.next();
    return null;
  },
};

export class Editor {
  #wrongLine = null;

  constructor(parent) {
    this.mirror = CodeMirror(parent, {
      mode: "sparql",
      theme: "specqp",
      lineNumbers: true,
      lineWrapping: true,
      matchBrackets: true,
      viewportMargin: 200,
      inputStyle: "textarea",
      screenReaderLabel: "SPARQL query",
      extraKeys: { Tab: false, "Shift-Tab": false },
    });
    this.mirror.addOverlay(RANKING);
    this.mirror.getInputField().setAttribute("aria-describedby", "help error");
    this.mirror.on("change", () => this.mark(null));
    // The rest of a wrapped line hangs under its start.
    this.mirror.on("renderLine", (mirror, line, shown) => {
      const indent = Math.min(CodeMirror.countColumn(line.text, null, 2), 12) + 2;
      Object.assign(shown.style, { textIndent: `-${indent}ch`, paddingLeft: `calc(${indent}ch + 4px)` });
    });
    this.mirror.refresh();
  }

  get text() {
    return this.mirror.getValue();
  }

  set text(text) {
    this.mirror.setValue(text);
  }

  /** Marks the line with this number as wrong, or none. */
  mark(line) {
    if (this.#wrongLine) {
      this.mirror.removeLineClass(this.#wrongLine, "wrap", "wrong");
    }
    this.#wrongLine = line ? this.mirror.addLineClass(line - 1, "wrap", "wrong") : null;
    this.mirror.getInputField().setAttribute("aria-invalid", Boolean(line));
  }

  moveTo(line, column) {
    this.mirror.focus();
    this.mirror.setCursor(line - 1, Math.max(column - 1, 0));
  }
}
