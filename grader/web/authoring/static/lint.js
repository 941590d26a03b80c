// Fetches a problem's lint result after its page has loaded, since many draws take a moment.

import { withProgress } from "./progress.js";
import { getJson } from "../request.js";

const place = document.getElementById("lint");
try {
  await withProgress(place, place.dataset.url, getJson);
} catch (error) {
  place.textContent = error.message;
}
