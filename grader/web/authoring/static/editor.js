// The problem editor. The YAML is the draft; while the form is open, its fields are changes to that text.

import { arrange, mark, readFields, watch } from "./form.js";
import { withProgress } from "./progress.js";
import { postJson } from "../request.js";

const PAUSE_MS = 200;

const part = (id) => document.getElementById(id);
const [form, source, figure, checked, fault] = ["form", "source", "figure", "checked", "fault"].map(part);
const site = part("editor").dataset;

let seed = 1;
let edits = 0;
let unsaved = false;
let faultyLine = null;
let shown = "";
let timer;
let latestDrawing = 0;

function send(url) {
  const fields = form.hidden ? null : readFields(form);
  return postJson(url, { source: source.value, fields, seed, shown, opened_version: Number(site.version) });
}

function say(message, tone = "bad") {
  // A screen reader would read out the same message again at every keystroke.
  if (fault.textContent !== message) fault.textContent = message;
  fault.className = message ? `notice ${tone}` : "";
}

function isUnderBar(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > fault.getBoundingClientRect().top && top < window.innerHeight;
}

function showFault({ cause = "", line = null, places = [] }, tone) {
  faultyLine = line;
  say(form.hidden && line ? `Line ${line}: ${cause}` : cause, tone);
  mark(form, places, fault.id);
  part("find-field").hidden = !places.length;
  part("find-line").hidden = !line || places.length > 0;
  // The bar grows with its message, and must not cover the field that is being typed in.
  const typing = document.activeElement;
  if (cause && form.contains(typing) && isUnderBar(typing)) typing.scrollIntoView({ block: "center" });
}

/** Anything that is said now outranks the answer to a drawing still on its way. */
function dropDrawing() {
  clearTimeout(timer);
  return ++latestDrawing;
}

async function draw() {
  const turn = dropDrawing();
  const answer = await send(site.figure).catch((error) => ({ fault: { cause: error.message } }));
  if (turn !== latestDrawing) return;
  figure.classList.toggle("is-stale", Boolean(answer.fault));
  if (answer.fault) {
    showFault(answer.fault);
    return;
  }
  if (answer.html) figure.innerHTML = answer.html;
  shown = answer.key;
  part("statement").innerHTML = answer.statement;
  showFault(answer.objections[0] ?? {}, "warn");
}

function edited() {
  edits += 1;
  unsaved = true;
  if (checked.hasChildNodes()) {
    const words = "You have changed the problem since the check began. Choose Check and solve again.";
    checked.replaceChildren(Object.assign(document.createElement("p"), { className: "muted", textContent: words }));
  }
  dropDrawing();
  timer = setTimeout(draw, PAUSE_MS);
}

/** An answer to the draft as it now stands: typing while the call is away makes it go again. */
async function current(url) {
  for (;;) {
    const before = edits;
    const answer = await send(url);
    if (before === edits) return answer;
  }
}

async function openTab(wantsForm) {
  if (wantsForm !== form.hidden) return;
  const answer = await current(wantsForm ? site.form : site.figure);
  if (wantsForm) {
    form.innerHTML = answer.html;
    arrange(form);
  } else if (answer.source === undefined) {
    showFault(answer.fault);
    return;
  } else {
    source.value = answer.source;
  }
  form.hidden = !wantsForm;
  part("yaml").hidden = wantsForm;
  part("show-form").setAttribute("aria-pressed", wantsForm);
  part("show-yaml").setAttribute("aria-pressed", !wantsForm);
  await draw();
}

/** Runs a button's action, one at a time, and shows why it failed if it does. */
let pending = Promise.resolve();
function onClick(id, action, failure = "") {
  part(id).addEventListener("click", () => {
    pending = pending.then(action).catch((error) => {
      dropDrawing();
      say(failure + error.message);
    });
  });
}

onClick("show-form", () => openTab(true));
onClick("show-yaml", () => openTab(false));
onClick("redraw", async () => {
  seed += 1;
  checked.replaceChildren();
  await draw();
});
// It takes no turn among the other buttons, since on a large frame it would hold up Save.
part("check").addEventListener("click", async () => {
  try {
    const finished = withProgress(checked, site.check, send);
    checked.scrollIntoView({ block: "nearest" });
    if (await finished) checked.scrollIntoView({ block: "nearest" });
  } catch (error) {
    say(error.message);
  }
});
onClick("find-field", () => form.querySelector("[aria-invalid]")?.focus());
onClick("find-line", async () => {
  await openTab(false);
  if (!faultyLine) return;
  const lines = source.value.split("\n").slice(0, faultyLine);
  const end = lines.join("\n").length;
  source.focus();
  source.setSelectionRange(end - lines.at(-1).length, end);
});

let saved = false;
onClick("save", async () => {
  if (saved) return;
  // Nothing can be typed while the draft is away, since it would be lost on leaving the page.
  const panels = [form, part("yaml")];
  for (const panel of panels) panel.inert = true;
  try {
    const { url } = await send(site.save);
    saved = true;
    window.location.assign(url);
  } finally {
    for (const panel of panels) panel.inert = saved;
  }
}, "Not saved. ");

window.addEventListener("beforeunload", (event) => {
  if (unsaved && !saved) event.preventDefault();
});
source.addEventListener("input", edited);
watch(form, edited);
arrange(form);
draw();
