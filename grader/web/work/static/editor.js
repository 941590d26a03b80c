// The two ways of typing one working: free text, and the guided form that the server makes from it.

import "./line-editor.js";
import { postPatiently } from "../request.js";

const byId = (id) => document.getElementById(id);
const [text, free, guided] = ["working", "free", "guided"].map(byId);

/** The symbols are one stop for Tab, so that Submit is not twelve presses further on. */
function moveAlongPalette({ key, target }) {
  const next = { ArrowLeft: target.previousElementSibling, ArrowRight: target.nextElementSibling }[key];
  if (!next) return;
  [target.tabIndex, next.tabIndex] = [-1, 0];
  next.focus();
}

export class Editor {
  mode = "free";
  // Until a guided field is edited the text stands, so looking at the form rearranges nothing.
  #formEdited = false;
  #field = text;

  constructor(root, onChange) {
    this.root = root;
    root.addEventListener("input", (event) => {
      if (!event.target.closest("#free, #guided")) return;
      this.#formEdited ||= event.target !== text;
      onChange(event);
    });
    root.addEventListener("focusin", ({ target }) => {
      if (target.matches("#working, #guided :is(input, textarea), .table-grid input")) this.#field = target;
    });
    guided.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.ctrlKey || event.metaKey || !event.target.matches(".blank input")) return;
      event.preventDefault();
      const fields = [...guided.querySelectorAll("input, textarea")];
      fields[fields.indexOf(event.target) + 1].focus();
    });
    // The field keeps the focus, so that a phone's keyboard stays open.
    byId("palette").addEventListener("mousedown", (event) => event.preventDefault());
    byId("palette").addEventListener("click", ({ target }) => target.dataset.insert && this.#insert(target.dataset.insert));
    byId("palette").addEventListener("keydown", moveAlongPalette);
  }

  /** In the shape that the server takes. */
  get working() {
    if (!this.#formEdited) return { text: text.value };
    const values = Object.fromEntries([...guided.querySelectorAll(".blank input")].map((one) => [one.name, one.value]));
    return { values, other: byId("other").value, base: text.value };
  }

  set text(value) {
    text.value = value;
  }

  /** What holds the lines that have no box of their own. */
  get freeText() {
    return this.mode === "free" ? text : byId("other");
  }

  /** The guided form's box that is being typed in, if one is. */
  get box() {
    return this.#field.matches("input") ? this.#field : null;
  }

  async switchTo(mode) {
    if (mode === this.mode) return;
    const working = this.working;
    if (mode === "guided" || this.#formEdited) {
      const answer = await postPatiently(`${this.root.dataset.url}/${mode === "guided" ? "guided" : "preview"}`, working);
      // Something was typed while the server answered.
      if (JSON.stringify(working) !== JSON.stringify(this.working)) return this.switchTo(mode);
      if (mode === this.mode) return;
      if (mode === "guided") guided.innerHTML = answer.html;
      else this.text = answer.text;
    }
    this.mode = mode;
    this.#formEdited = false;
    this.#field = mode === "free" ? text : guided.querySelector("input, textarea");
    free.hidden = mode !== "free";
    guided.hidden = mode !== "guided";
    for (const tab of this.root.querySelectorAll("[data-switch]")) tab.ariaPressed = tab.dataset.switch === mode;
  }

  /** Replace the working by what `change` makes of its text, in either way of typing. */
  async rewrite(change) {
    const { mode } = this;
    await this.switchTo("free");
    this.text = change(text.value);
    await this.switchTo(mode);
  }

  /** Put the cursor on a line of the text, or in the field that holds it. */
  goTo(number) {
    if (this.mode === "guided") return (guided.querySelector(`input[data-line="${number}"]`) ?? byId("other")).focus();
    text.goTo(number);
  }

  /** Begin a last line that gives this quantity, or go to its box. */
  startOn(name) {
    if (this.mode === "guided") return ([...guided.querySelectorAll("input")].findLast((box) => box.ariaLabel === name) ?? byId("other")).focus();
    text.goTo(Infinity);
    text.insert(`${/(^|\n)$/.test(text.value) ? "" : "\n"}${name} = `);
  }

  #insert(symbol) {
    if (this.#field === text) return text.insert(symbol);
    this.#field.focus();
    // execCommand is the only way to insert that Undo can take back.
    if (document.execCommand("insertText", false, symbol)) return;
    this.#field.setRangeText(symbol, this.#field.selectionStart, this.#field.selectionEnd, "end");
    this.#field.dispatchEvent(new Event("input", { bubbles: true }));
  }
}
