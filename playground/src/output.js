/** What a program prints, as text and nothing else. */
export class Output {
  #element;
  /** What is not yet shown. The page lays out once a frame, however fast a program prints. @type {[string, string][]} */
  #pending = [];

  /** @param {HTMLElement} element */
  constructor(element) {
    this.#element = element;
  }

  clear() {
    this.#pending = [];
    this.#element.replaceChildren();
  }

  /** @param {string} text @param {"" | "error" | "note"} style */
  write(text, style) {
    const last = this.#pending.at(-1);
    if (!last) requestAnimationFrame(() => this.flush());
    if (last?.[1] === style) last[0] += text;
    else this.#pending.push([text, style]);
  }

  flush() {
    const element = this.#element;
    const isAtEnd = element.scrollTop + element.clientHeight >= element.scrollHeight - 4;
    for (const [textContent, className] of this.#pending.splice(0)) {
      element.append(Object.assign(document.createElement("span"), { textContent, className }));
    }
    if (isAtEnd) element.scrollTop = element.scrollHeight;
  }
}
