// Keeps the player's files, which the C code has in memory, in localStorage under their paths.

const HOME = "/home/web_user"; // Emscripten's
const SAVE_PERIOD_MS = 1000;

/** @type {(files: MemoryFiles, path: string) => string[]} */
const list = (files, path) => !files.isDir(files.stat(path).mode) ? [path] : files.readdir(path)
  .flatMap((name) => (name === "." || name === ".." ? [] : list(files, `${path}/${name}`)));

/**
 * Restores the files, and returns a function that saves them at once.
 * @param {MemoryFiles} files
 */
export function keepFiles(files) {
  /** What each file held when it was last restored or saved. @type {Map<string, string>} */
  const stored = new Map();

  /** @type {(path: string | null, text: string | null) => void} */
  const restore = (path, text) => {
    if (path?.startsWith(`${HOME}/`) && text !== null) {
      files.mkdirTree(path.slice(0, path.lastIndexOf("/")));
      files.writeFile(path, text);
      stored.set(path, text);
    }
  };

  /** @type {(path: string, text: string | undefined) => void} */
  const store = (path, text) => {
    if (text === undefined) {
      stored.delete(path);
      localStorage.removeItem(path);
    } else if (text !== stored.get(path)) {
      stored.set(path, text);
      localStorage.setItem(path, text);
    }
  };

  const save = () => attempt(() => {
    const paths = list(files, HOME);
    paths.forEach((path) => store(path, files.readFile(path, { encoding: "utf8" })));
    [...stored.keys()].forEach((path) => paths.includes(path) || store(path, undefined));
  });

  attempt(() => Object.entries(localStorage).forEach(([path, text]) => restore(path, text)));
  addEventListener("storage", (change) => restore(change.key, change.newValue)); // another tab's
  setInterval(save, SAVE_PERIOD_MS);
  return save;
}

/** Storage may be forbidden or full, and the game goes on without it. @param {() => void} use */
function attempt(use) {
  try {
    use();
  } catch (error) {
    console.warn("Settings and best times are not being kept:", error);
  }
}
