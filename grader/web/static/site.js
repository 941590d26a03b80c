// Behaviour that any page can ask for with a data attribute.

const DOUBLE_CLICK_MS = 600;
let lastSent = {};

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
  if (event.defaultPrevented || event.target.method !== "post") return;
  // A double click must not make two courses, or two sets.
  if (event.target === lastSent.form && event.timeStamp - lastSent.at < DOUBLE_CLICK_MS) event.preventDefault();
  else lastSent = { form: event.target, at: event.timeStamp };
});

document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-copy]");
  if (!button) return;
  const input = document.getElementById(button.dataset.copy);
  input.select();
  // The clipboard is closed to a page served over plain HTTP; the text is then left selected.
  const copied = await navigator.clipboard?.writeText(input.value).then(() => true, () => false);
  button.textContent = copied ? "Copied" : "Selected";
});

for (const select of document.querySelectorAll("select[data-guess-zone]")) {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  if ([...select.options].some((option) => option.value === timeZone)) select.value = timeZone;
}

// The ticket for a slow page is spent once the page has come, and should not be bookmarked with it.
const here = new URL(location);
if (here.searchParams.has("waiting") && !document.getElementById("waiting")) {
  here.searchParams.delete("waiting");
  history.replaceState(null, "", here);
}
