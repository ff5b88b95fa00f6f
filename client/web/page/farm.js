// Farms that come and go: in the address's fragment, pasted, and as files.

/** The tab's session storage names the file that is being edited under this key. */
const EDITED = "edited-farm";
/** One more than INI_FILE_MAX_BYTES, so that the C code refuses a larger file. */
const MAX_BYTES = 4 * 1024 * 1024 + 1;
const PREFIX = /^#farm\b(=|%3D)?/i;

/** It is always in the form of a link, so it is never taken for a path. */
const linkedFarm = () =>
  PREFIX.test(location.hash) ? location.hash.replace(PREFIX, "#farm=") : "";
const chooser = Object.assign(document.createElement("input"), { type: "file" });

/** @param {() => string | null | void} use session storage, which may be blocked */
function session(use) {
  try {
    return use() ?? "";
  } catch {
    return "";
  }
}

/** False for a reload, or for going back. */
const isFreshVisit = () =>
  performance.getEntriesByType("navigation").some((entry) => entry.toJSON().type === "navigate");

/** What the page is to open as it loads: a link, the file that it was editing, or nothing. */
export const pendingFarm = () =>
  linkedFarm() || (isFreshVisit() ? "" : session(() => sessionStorage.getItem(EDITED)));

/** @param {(source: string, file?: Uint8Array) => void} open */
export function listenForFarms(open) {
  /** @param {File | undefined} file */
  const openFile = async (file) =>
    file && open(`/tmp/${file.name}`, new Uint8Array(await file.slice(0, MAX_BYTES).arrayBuffer()));
  addEventListener("hashchange", () => linkedFarm() && open(linkedFarm()));
  chooser.addEventListener("change", () =>
    openFile(chooser.files?.[0]).finally(() => (chooser.value = "")));
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text") ?? "";
    if (!(event.target instanceof HTMLInputElement) && text.includes("#farm=")) {
      location.hash = text.slice(text.indexOf("#farm=")).trim();
    }
  });
}

/** @type {(string: (pointer: number) => string) => Imports} */
export const farmImports = (string) => ({
  // A link leaves the address with its farm, so that a reload does not play it again.
  browser_note_farm(pointer) {
    const source = string(pointer);
    const isFile = source.startsWith("/");
    session(() => sessionStorage.setItem(EDITED, isFile ? source : ""));
    if (linkedFarm() && (isFile || !source)) {
      history.replaceState(null, "", location.pathname + location.search);
    }
  },
  browser_ask_for_file: () => chooser.click(),
  browser_save_file(name, text) {
    const type = "application/octet-stream"; // As text, a phone would add .txt to its name.
    const href = URL.createObjectURL(new Blob([string(text)], { type }));
    Object.assign(document.createElement("a"), { href, download: `${string(name)}.ini` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  },
});
