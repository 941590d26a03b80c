// Waits for a check that the site runs on its queue, and shows how far it has got.

const PAUSE_MS = 300;

/** Calls `ask` until its answer has `html`, with a progress bar in `place` meanwhile. Emptying `place` stops it. */
export async function withProgress(place, url, ask) {
  const label = Object.assign(document.createElement("label"), { textContent: "Checking many draws… " });
  const bar = label.appendChild(document.createElement("progress"));
  place.replaceChildren(label);
  try {
    let answer = await ask(url);
    while (label.isConnected && !answer.html) {
      if (answer.progress) bar.value = answer.progress;
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      answer = await ask(answer.url);
    }
    if (!label.isConnected) return false;
    place.innerHTML = answer.html;
    return true;
  } finally {
    label.remove();
  }
}
