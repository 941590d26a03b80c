// The student's page: typing, the preview, checking as they go, and handing in.

import { showOnBoxes } from "./boxes.js";
import { showBrief } from "./dock.js";
import { Draft, remember } from "./draft.js";
import { Editor } from "./editor.js";
import { fitMaths } from "./fitting.js";
import { offerMeanings, renamed } from "./legend.js";
import { Remarks } from "./remarks.js";
import { postJson, postPatiently } from "../request.js";
import { flagInFigure, say, showOutcome, watchResult } from "./result.js";
import { addTable, goToCell, gridsOnWorksheet, showGuidedGrids } from "./tables.js";
import { followCaret, revealCaret, showOnWorksheet } from "./worksheet.js";

const byId = (id) => document.getElementById(id);
const [root, text, submitButton, result, checkLive] = ["editor", "working", "submit", "result", "check-live"].map(byId);
const { url, owner, mode, stamp } = root.dataset;
const PAUSE_MS = 200;
const CLICK_MS = 300;

const draft = new Draft({ url: `${url}/draft`, key: `draft ${url} ${owner}`, stamp, label: byId("saved"), onRival: showRival });
const remarks = new Remarks();
let previewTimer;
let previews = 0;
let previewed = "";
let previewFailed = false;
let knownReady = null;
let submitting = false;
// Each check as they go, and each submission, outdates the checks that are still on their way.
let checks = 0;
// The line of the worksheet, or the box, that has been typed in since the last check.
let unfinished = null;
let caretLine = 0;

const editor = new Editor(root, (event) => {
  draft.changed(editor.working);
  clearTimeout(previewTimer);
  previewTimer = setTimeout(refreshPreview, PAUSE_MS);
  noteProgress(true);
  showRemarks();
  // The diagram editor writes lines too, with a plain event.
  if (event.target === text && event instanceof InputEvent) revealCaret();
});

const reporting = (action) => async (...given) => {
  try {
    await action(...given);
  } catch (error) {
    say(error.message, "bad");
  }
};

function listIn(html) {
  return Object.assign(document.createElement("template"), { innerHTML: html }).content.querySelector(".lines");
}

function showRemarks() {
  // A line that the diagram editor adds above must not move it from under the pointer.
  const held = document.querySelector("#diagram-pad:is(:focus-within, :active)");
  const top = held?.getBoundingClientRect().top;
  placeRemarks();
  if (held) scrollBy(0, held.getBoundingClientRect().top - top);
}

function placeRemarks() {
  const current = editor.mode === "free" ? text.value : previewed;
  const said = remarks.on(current);
  if (editor.mode === "free") showOnWorksheet(said, gridsOnWorksheet(said));
  else showOnBoxes(said, current, editor.box, showGuidedGrids(said, current));
  for (const number of document.querySelectorAll("[data-line-number]")) {
    const now = String(said.moves.get(Number(number.dataset.lineNumber))?.line ?? number.dataset.lineNumber);
    if (number.textContent !== now) number.textContent = now;
  }
  fitMaths(root);
  showBrief(result, current);
}

async function refreshPreview() {
  const mine = ++previews;
  root.dispatchEvent(new Event("working")); // for the diagram editor, which reads its lines from the text
  const { working } = editor;
  const answer = await postPatiently(`${url}/preview`, working, () => mine === previews).catch((error) => error);
  if (mine !== previews) return;
  const failed = answer instanceof Error;
  if (failed || previewFailed) say(failed ? `Your lines cannot be shown as maths just now. ${answer.message}` : "", "warn");
  previewFailed = failed;
  // A reading of what a line used to say would mislead.
  remarks.setReading(failed ? "" : answer.text, failed ? null : listIn(answer.html));
  byId("reading").innerHTML = failed ? "" : answer.reading;
  if (!failed) {
    byId("bare").hidden = !answer.bare;
    previewed = answer.text;
    knownReady = answer.readable && !answer.bare && !answer.unanswered ? JSON.stringify(working) : null;
  }
  showRemarks();
}

/** A line is finished once the cursor has left it. */
function noteProgress(hasTyped) {
  const focused = document.activeElement;
  const place = focused === text ? text.caretLine : (focused.closest("tr") ?? focused);
  const hasLeft = unfinished !== null && unfinished !== place;
  if (hasTyped || hasLeft) unfinished = hasTyped ? place : null;
  if (hasLeft) checkAsTheyGo();
}

const checkAsTheyGo = reporting(async () => {
  if (!checkLive?.checked) return;
  const mine = ++checks;
  const answer = await postPatiently(`${url}/check`, editor.working, () => mine === checks).catch((error) => error);
  if (mine !== checks) return;
  if (answer instanceof Error) throw answer;
  const marks = listIn(answer.html);
  remarks.setMarks(marks);
  flagInFigure(marks);
  showRemarks();
  if (document.activeElement === text) revealCaret();
  byId("announcement").textContent = summaryOf(marks);
});

function summaryOf(marks) {
  const first = (verdict) => marks.querySelector(`[data-verdict=${verdict}]`)?.dataset.line;
  if (first("wrong")) return `Line ${first("wrong")} is wrong.`;
  if (first("unreadable")) return `Line ${first("unreadable")} cannot be read.`;
  return first("correct") ? "No mistake so far." : "Nothing has been checked yet.";
}

const submit = reporting(async (anyway) => {
  if (submitting || submitButton.disabled) return;
  submitting = true;
  say("");
  const slow = setTimeout(() => say("Sending your work. Keep this page open until it says “Received”."), 1000);
  try {
    const { working } = editor;
    // What the preview has just found nothing amiss in cannot be held, so the site need not read it again.
    anyway ||= JSON.stringify(working) === knownReady;
    const outcome = await postJson(`${url}/submit`, { ...working, anyway, hold_bare: true, hold_unanswered: true, over: draft.over });
    say(outcome.repeated ? "You had already sent exactly this, so it used no further attempt." : "");
    [checks, unfinished] = [checks + 1, null];
    draft.saveNow();
    showOutcome(outcome);
  } finally {
    // Even if it was refused: work that lacks its paper is kept, and the paper's panel then says so.
    document.dispatchEvent(new Event("grader:submitted"));
    clearTimeout(slow);
    submitting = false;
  }
});

async function rewrite(change) {
  await editor.rewrite(change);
  draft.changed(editor.working);
  await refreshPreview();
}

function goTo(line) {
  if (goToCell(line)) return;
  editor.goTo(line);
  if (editor.mode === "free") revealCaret();
}

/** Lines may come in any order, so the other draft's own lines can simply follow. */
function together(mine, theirs) {
  const have = new Set(mine.split("\n").map((line) => line.trim()));
  return [mine.trimEnd(), ...theirs.split("\n").filter((line) => line.trim() && !have.has(line.trim()))].join("\n");
}

function showRival(other) {
  byId("rival").hidden = other === null;
  byId("rival-text").textContent = other;
  if (other !== null) byId("rival").scrollIntoView({ block: "nearest" });
}

/** What each kind of button does, by the selector that finds it. */
const BUTTONS = {
  "#submit": () => submit(false),
  "[data-anyway]": () => submit(true),
  "#what-next": async () => say((await postPatiently(`${url}/what-next`, editor.working)).message),
  "[data-mend]": (button) => {
    // Lines may have been added above since it was marked.
    const { row, beneathRow } = button.closest("[data-row], [data-beneath-row]")?.dataset ?? {};
    const box = button.closest(".blank")?.querySelector("input");
    goTo(Number(row ?? beneathRow ?? box?.dataset.line ?? button.dataset.mend) || Infinity);
  },
  "#add-table": () => addTable(editor.freeText),
  "[data-found]": ({ dataset }) => (dataset.line ? goTo(Number(dataset.line)) : editor.startOn(dataset.name)),
  "[data-rename]": (button) => offerMeanings(button, reporting(rename)),
  "[data-switch]": async ({ dataset }) => {
    await editor.switchTo(dataset.switch);
    remember("localStorage", "mode", editor.mode);
    await refreshPreview();
  },
  "[data-keep]": async ({ dataset: { keep } }) => {
    const theirs = byId("rival-text").textContent;
    if (keep !== "mine") await editor.rewrite((mine) => (keep === "both" ? together(mine, theirs) : theirs));
    draft.settle(editor.working);
    goTo(1);
    await refreshPreview();
  },
};

async function rename(written, choice) {
  let isFound = false;
  await rewrite((before) => {
    const after = renamed(before, written, choice);
    isFound = after !== before;
    return after;
  });
  say(isFound ? `${written} is renamed throughout your working.` : `Change ${written} where you typed it.`);
  byId("reading").querySelector("button")?.focus();
}

document.addEventListener("click", ({ target }) => {
  for (const [selector, action] of Object.entries(BUTTONS)) {
    const button = target.closest(selector);
    if (button) reporting(action)(button);
  }
});
root.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  submit(false);
});
document.addEventListener("selectionchange", () => {
  const line = document.activeElement === text ? text.caretLine : 0;
  if (line === caretLine) return;
  caretLine = line;
  followCaret();
  if (!line) return;
  noteProgress(false);
  showRemarks(); // a table that the cursor has left becomes a grid
});
root.addEventListener("unfold", ({ detail: line }) => {
  text.goTo(line);
  showRemarks();
});
// Verdicts that came between the press of a button and its release could move it from under the pointer.
root.addEventListener("focusout", () => setTimeout(() => noteProgress(false), CLICK_MS));
addEventListener("online", () => say(""));

checkLive?.addEventListener("change", () => {
  remember("localStorage", "check as I go", checkLive.checked);
  checkAsTheyGo();
});
if (checkLive) checkLive.checked = remember("localStorage", "check as I go") ?? true;

result.addEventListener("shown", () => {
  const marks = result.querySelector("[data-marks]");
  // Work that was held says nothing of any line, so the verdicts that are there may stay.
  if (marks || !result.querySelector("[data-status=held]")) remarks.setMarks(marks);
  marks?.remove();
  showRemarks();
  submitButton.disabled = Boolean(document.querySelector("[data-shut]"));
});

watchResult();
await reporting(async () => {
  // The editor starts read-only, because what was typed now would be replaced.
  try {
    const recovered = await draft.recovered();
    if (recovered) editor.text = recovered.text ?? (await postPatiently(`${url}/preview`, recovered)).text;
  } finally {
    text.readOnly = false;
  }
  await editor.switchTo(mode === "either" ? (remember("localStorage", "mode") ?? "free") : mode);
})();
showRemarks();
refreshPreview();
