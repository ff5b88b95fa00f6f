// Keeps the player's files, which the C code has in memory, in localStorage under their paths.
import { notify } from "./elements.js";

const HOME = "/home/web_user"; // Emscripten's
/** file_replace syncs a copy with such a name, and then renames it. */
const TEMPORARY_SUFFIX = /\.tmp-\w{6}$/;
/** StoreResult, in ../browser.h. */
const RESULTS = { kept: 0, full: 1, blocked: 2 };

/** The text of each file that storage has refused. @type {Map<string, string>} */
const unstored = new Map();

/** @param {MemoryFiles} files */
export function restoreFiles(files) {
  /** @type {(path: string | null, text: string | null) => void} */
  const restore = (path, text) => {
    if (path?.startsWith(`${HOME}/`) && text !== null && !unstored.has(path)) {
      files.mkdirTree(path.slice(0, path.lastIndexOf("/")));
      files.writeFile(path, text);
    } else if (path?.includes("/scenarios/") && text === null) {
      attempt(() => files.unlink(path));
    }
  };
  const restoreAll = () =>
    attempt(() => Object.entries(localStorage).forEach(([path, text]) => restore(path, text)));
  restoreAll();
  const { unlink } = files;
  files.unlink = (path) => {
    unlink(path);
    if (path.includes("/scenarios/")) {
      attempt(() => localStorage.removeItem(path));
    }
  };
  addEventListener("storage", (change) => restore(change.key, change.newValue)); // another tab's
  addEventListener("pageshow", restoreAll); // A page in the back/forward cache is told of none.
  addEventListener("pagehide", retry);
}

/**
 * A scenario or a ghost that cannot be stored is not saved. Settings and best times last for the
 * visit, so that the game goes on, and are tried again.
 * @param {MemoryFiles} files
 * @param {number} descriptor
 */
export function storeFile(files, descriptor) {
  const written = files.getStream(descriptor).path;
  const path = written.replace(TEMPORARY_SUFFIX, "");
  const text = files.readFile(written, { encoding: "utf8" });
  unstored.delete(path);
  const failure = attempt(() => localStorage.setItem(path, text));
  if (!failure) {
    retry();
    return RESULTS.kept;
  }
  const lost = path.includes("/scenarios/") ? "farm" : path.endsWith("/ghosts.txt") && "ghost";
  const loss = lost ? `the ${lost} was not saved` :
    "your settings and best times will be lost when you leave this page";
  // The editor and My farms say so themselves.
  if (lost !== "farm" || document.body.dataset.state !== "menu") {
    notify(`This browser's storage is ${failure}, so ${loss}.`);
  }
  if (!lost) {
    unstored.set(path, text);
  }
  return lost ? RESULTS[failure] : RESULTS.kept;
}

function retry() {
  unstored.forEach((text, path) =>
    attempt(() => localStorage.setItem(path, text)) || unstored.delete(path));
}

/** Empty, or what is wrong with the storage. @param {() => void} use */
function attempt(use) {
  try {
    use();
    return "";
  } catch (error) {
    const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
    return isFull ? "full" : "blocked";
  }
}
