// The page that stands in for a slow one. It watches the work, and then has the browser fetch the answer.

const PAUSE_MS = 400;
const form = document.getElementById("waiting");
const [label, bar] = ["label", "progress"].map((name) => form.querySelector(name));
const waitingWords = label.textContent;
const isPost = form.method === "post";
const fields = new URLSearchParams(new FormData(form));
const address = isPost ? form.action : `${form.action}?${fields}`;

/** A fault other than an outage also ends the wait, since the answer will name it. */
async function isOver() {
  const options = { method: form.method, body: isPost ? fields : null, headers: { Accept: "application/json" } };
  const response = await fetch(address, options).catch(() => null);
  const isAway = !response || response.status >= 502;
  const words = isAway ? "The site cannot be reached just now. This page will keep trying." : waitingWords;
  if (label.textContent !== words) label.textContent = words;
  if (isAway) return false;
  if (response.status !== 202) return true;
  const { progress } = await response.json().catch(() => ({}));
  if (progress) bar.value = progress;
  return false;
}

do await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
while (!(await isOver()));

bar.value = 1;
form.querySelector(".help")?.remove();
// If the answer is a file, this page stays.
label.textContent = "Ready. If you asked for a file, it is now among your downloads.";
if (isPost) form.submit();
else location.replace(address);
