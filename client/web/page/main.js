// Loads the client, asks for a name, and does for the C code what ../browser.h lists.
import { cryptoImports } from "./crypto.js";
import { keepFiles } from "./storage.js";

/** @typedef {{name: string, scenario: string, players: number, max_players: number,
 *             password: boolean}} Status */

/** PageStart, in ../page.h. @type {Record<string, number>} */
const STARTS = { menu: 0, alone: 1, join: 2, watch: 3 };
const CHAT_LINES = 20;

const element = (/** @type {string} */ id) =>
  /** @type {HTMLInputElement} */ (document.getElementById(id));
const [canvas, message, form, name, password, editor, text, progress] =
  ["canvas", "message", "join", "name", "password", "editor", "text", "progress"].map(element);

/** @type {Muster} */
let muster;
/** Null on a static site. @type {Status | null} */
let server = null;

/** Calls the C code. @type {(name: string, ...values: unknown[]) => string} */
const call = (name, ...values) =>
  muster.ccall(name, name === "page_saved_name" ? "string" : null,
               values.map((value) => typeof value), values);

/** @type {(state: string, notice?: string) => void} */
function show(state, notice = "") {
  document.body.dataset.state = state;
  message.textContent = notice && `${notice[0].toUpperCase()}${notice.slice(1)}.`;
  form.hidden = state !== "form" || !server;
  element("retry").hidden = !notice || !form.hidden;
}

/** @param {unknown} error */
function fail(error) {
  progress.hidden = true;
  if (document.body.dataset.state !== "failed") {
    show("failed", error instanceof Error ? error.message : String(error));
  }
}

/** @returns {Promise<Status | null>} */
async function fetchStatus() {
  const response = await fetch("server.json", { cache: "no-cache" });
  return response.ok ? response.json() : null;
}

/** @param {Status} status */
function describeServer(status) {
  element("server").textContent =
    `${status.name}: ${status.scenario}, ${status.players} of ${status.max_players} players`;
  element("lock").hidden = !status.password;
  password.required = status.password;
}

/** @param {string} notice */
function showForm(notice) {
  show("form", notice);
  const field = server?.password && name.value ? password : name;
  field.focus();
  field.select();
}

async function download() {
  const response = await fetch("muster.wasm");
  if (!response.ok || !response.body) {
    throw new Error(`the game did not download (HTTP status ${response.status})`);
  }
  const reader = response.body.getReader();
  const chunks = [];
  let bytes = 0;
  for (let chunk; (chunk = (await reader.read()).value); ) {
    chunks.push(chunk);
    progress.value = String((bytes += chunk.length) / WASM_BYTES);
  }
  return new Blob(chunks).arrayBuffer();
}

const string = (/** @type {number} */ pointer) => muster.UTF8ToString(pointer);

/** @type {Record<string, (...values: number[]) => number | void>} */
const browser = {
  ...cryptoImports((pointer, size) => muster.HEAPU8.subarray(pointer, pointer + size)),
  browser_show_state(pointer) {
    const state = string(pointer);
    if (![state, "failed"].includes(document.body.dataset.state ?? "")) {
      show(state, state === "lost" ? "the graphics were reset; waiting for them to return" : "");
    }
  },
  browser_show_form(failure) {
    const notice = string(failure);
    showForm(notice);
    // After another failure the server may be gone. It may also have gained a password.
    if (server && /^$|password/.test(notice)) {
      fetchStatus().then((status) => status && describeServer(status), () => {});
    }
  },
  browser_announce_chat(speaker, said) {
    const line = document.createElement("p");
    line.textContent = [string(speaker), string(said)].filter(Boolean).join(": ");
    element("chat").append(line);
    element("chat").children[element("chat").children.length - 1 - CHAT_LINES]?.remove();
  },
  browser_edit_text(label, value) {
    editor.hidden = !label;
    text.value = string(value);
    text.placeholder = text.ariaLabel = string(label);
    text.blur(); // Only a new focus brings up the keyboard.
    (label ? text : canvas).focus();
  },
  browser_draw_glyph(character, pixels, square, side) {
    const sheet = Object.assign(document.createElement("canvas"), { width: side, height: side });
    const pen = sheet.getContext("2d", { willReadFrequently: true });
    if (!pen) {
      return 0;
    }
    const glyph = String.fromCodePoint(character);
    pen.font = `${pixels}px sans-serif`;
    pen.fillText(glyph, 0, pixels);
    const { data } = pen.getImageData(0, 0, side, side);
    muster.HEAPU8.set(data.filter((_, at) => at % 4 === 3), square);
    return pen.measureText(glyph).width;
  },
  browser_set_fullscreen(isFullscreen) {
    const change = async () =>
      isFullscreen ? document.documentElement.requestFullscreen() : document.exitFullscreen();
    change().catch(noteFullscreen);
  },
};

function noteFullscreen() {
  call("page_note_fullscreen", Boolean(document.fullscreenElement));
}

function listen() {
  addEventListener("error", (event) => fail(`the game stopped: ${event.message}`));
  document.addEventListener("fullscreenchange", noteFullscreen);
  document.addEventListener("paste", (event) => {
    if (event.target !== text) {
      call("events_paste", event.clipboardData?.getData("text").slice(0, 1024) ?? "");
    }
  });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  text.addEventListener("input", () => call("page_set_text", text.value.slice(0, 1024)));
  editor.addEventListener("keydown", (event) => event.stopPropagation());
  editor.addEventListener("reset", () => call("page_end_text", false));
  editor.addEventListener("submit", (event) => {
    event.preventDefault();
    call("page_end_text", true);
  });
}

/** @param {Promise<Status | null>} status */
async function load(status) {
  if (typeof WebAssembly === "undefined") {
    throw new Error("this browser has no WebAssembly, which the game needs");
  }
  const wasmBinary = await download();
  if (!WebAssembly.validate(wasmBinary)) {
    throw new Error("this browser is too old for the game, which needs WebAssembly SIMD");
  }
  muster = await createMuster({ wasmBinary, browser, onAbort: fail });
  const saveFiles = keepFiles(muster.FS);
  addEventListener("pagehide", () => {
    call("page_stop");
    saveFiles();
  });
  const url = location.origin.replace(/^http/, "ws") + location.pathname;
  const hasTouchScreen = matchMedia("(pointer: coarse)").matches;
  call("page_init", (await status) ? location.host : "", url, hasTouchScreen);
  name.placeholder = call("page_saved_name");
  progress.hidden = true;
  listen();
}

async function main() {
  const status = fetchStatus();
  const loaded = load(status).then(() => true, fail);
  /** @type {(how: string, isFromForm: boolean) => Promise<void>} */
  const start = async (how, isFromForm) => {
    if (await loaded) {
      show("menu");
      canvas.focus();
      call("page_start", STARTS[how], name.value.trim(), password.value, isFromForm);
    }
  };
  element("retry").addEventListener("click", () => location.reload());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    show("loading");
    start(/** @type {HTMLButtonElement | null} */ (event.submitter)?.value ?? "join", true);
  });

  name.value = new URLSearchParams(location.search).get("name")?.slice(0, 256) ?? "";
  server = await status;
  if (!server) {
    return start(name.value ? "alone" : "menu", false);
  }
  describeServer(server);
  if (name.value && !server.password) {
    return start("join", false);
  }
  if (document.body.dataset.state === "loading") {
    showForm("");
  }
}

main().catch(fail);
