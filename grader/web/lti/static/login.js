// Keeps a copy of a login where a frame's lost cookie cannot take it, and hands it back at the launch.

const PATIENCE_MS = 2000; // an LMS may offer its storage and then not answer
const LOST = "lti-cookie-lost";

const page = document.querySelector("main");
const { state, storageTarget, storageOrigin } = page.dataset;
const key = `lti-${state}`;

/** Calls a method of the frame's own storage. Undefined where the browser denies it one. */
function ownStorage(method, ...values) {
  try {
    return sessionStorage[method](...values) ?? null;
  } catch {
    return undefined;
  }
}

function storageFrame() {
  if (!storageTarget || !storageOrigin || parent === window) return null;
  try {
    return storageTarget === "_parent" ? parent : parent.frames[storageTarget];
  } catch {
    return null; // the LMS's page has no frame of that name
  }
}

/** The LMS's answer, or null. Only its registered origin is told anything, or believed. */
function askLms(subject, fields) {
  const frame = storageFrame();
  if (!frame) return null;
  const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  return new Promise((resolve) => {
    addEventListener("message", ({ origin, data }) => {
      if (origin === storageOrigin && data?.message_id === id && data.subject === `${subject}.response`) {
        resolve(data.error ? null : data);
      }
    });
    setTimeout(resolve, PATIENCE_MS, null);
    frame.postMessage({ subject, message_id: id, key, ...fields }, storageOrigin);
  });
}

/** The LMS answers a login only once, so a frame that may not get through asks first. */
async function goOnIfSafe() {
  const { copy, onward } = page.dataset;
  const lostBefore = ownStorage("getItem", LOST);
  ownStorage("removeItem", LOST);
  const keptHere = ownStorage("setItem", key, copy) !== undefined;
  const keptByLms = await askLms("lti.put_data", { value: copy });
  if (!lostBefore && (keptByLms || (keptHere && "hasCookie" in page.dataset))) {
    location.replace(onward);
  } else {
    page.hidden = false;
  }
}

async function resume(form) {
  form.elements.copy.value = ownStorage("getItem", key) ?? (await askLms("lti.get_data"))?.value ?? "";
  ownStorage("removeItem", key);
  form.submit();
}

if (page.dataset.copy) goOnIfSafe();
if ("resume" in page.dataset) resume(page.querySelector("form"));
if ("cookieLost" in page.dataset) ownStorage("setItem", LOST, "1");
