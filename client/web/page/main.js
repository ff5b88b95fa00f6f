// Loads the client, asks for a name, and does for the C code what ../browser.h lists.
import { cryptoImports } from "./crypto.js";
import { element, notify } from "./elements.js";
import { farmImports, listenForFarms, pendingFarm } from "./farm.js";
import { fetchStatus, listenToForm, name, password, show, showForm, state } from "./form.js";
import { linkedRoom, roomImports, showRoom } from "./room.js";
import { hasSeat, seatImports } from "./seat.js";
import { keepSound } from "./sound.js";
import { restoreFiles, storeFile } from "./storage.js";
import { editText, listenToText } from "./text.js";
import { zlibImports } from "./zlib.js";

/** PageStart, in ../page.h. @type {Record<string, number>} */
const STARTS = { menu: 0, alone: 1, join: 2, watch: 3, resume: 4, rooms: 5, new: 2 };
const CHAT_LINES = 20;

const [canvas, progress] = ["canvas", "progress"].map(element);
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** @type {Muster} */
let muster;
/** It may be an extension's or the browser's own, so only the C code knows if it matters. */
let lastError = "";

/** Calls the C code. @type {(name: string, ...values: unknown[]) => string} */
const call = (name, ...values) =>
  muster.ccall(name, name === "page_saved_name" ? "string" : null,
               values.map((value) => typeof value), values);

/** @param {unknown} error */
function fail(error) {
  progress.hidden = true;
  if (state() !== "failed") {
    show("failed", error instanceof Error ? error.message : String(error));
  }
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
/** @type {MemoryView} */
const view = (pointer, size) => muster.HEAPU8.subarray(pointer, pointer + size);

/** @type {Imports} */
const browser = {
  ...cryptoImports(view),
  ...farmImports(string),
  ...roomImports(view, string),
  ...seatImports(view),
  ...zlibImports(view),
  browser_reduces_motion: () => Number(reducedMotion.matches),
  browser_show_state(pointer, isInLobby) {
    document.body.toggleAttribute("data-lobby", Boolean(isInLobby));
    const next = string(pointer);
    if (![next, "failed"].includes(state())) {
      show(next, next === "lost" ? "the graphics were reset; waiting for them to return" : "");
    }
  },
  browser_show_crash: () => fail(`the game stopped: ${lastError}`),
  browser_show_form(player, heading, failure, asksForPassword) {
    name.value &&= string(player);
    name.placeholder = call("page_saved_name");
    showForm(string(failure), string(heading), Boolean(asksForPassword));
    if (!string(failure)) {
      fetchStatus().catch(() => {}); // After a failure the server may be gone.
    }
  },
  browser_store_file: (descriptor) => storeFile(muster.FS, descriptor),
  browser_announce_chat(speaker, said) {
    const line = document.createElement("p");
    line.textContent = [string(speaker), string(said)].filter(Boolean).join(": ");
    element("chat").append(line);
    element("chat").children[element("chat").children.length - 1 - CHAT_LINES]?.remove();
  },
  browser_edit_text(label, value, size, isOnTouch) {
    editText(string(label), string(value), size, Boolean(isOnTouch));
  },
  browser_draw_glyph(character, pixels, square, side) {
    const sheet = Object.assign(document.createElement("canvas"), { width: side, height: side });
    const pen = sheet.getContext("2d", { willReadFrequently: true });
    if (!pen) {
      return 0;
    }
    const glyph = String.fromCodePoint(character);
    pen.font = `${pixels}px sans-serif`;
    pen.fillStyle = "white";
    pen.fillText(glyph, 0, pixels);
    const { data } = pen.getImageData(0, 0, side, side);
    // Text has one colour, so an emoji keeps its features by brightness.
    view(square, side * side).forEach((_, at, coverage) => {
      const [red, green, blue, alpha] = data.subarray(4 * at, 4 * at + 4);
      coverage[at] = alpha * Math.max(red, green, blue, 64) / 255;
    });
    return Math.max(pen.measureText(glyph).width, 0.01); // With 0, a joiner would be a box.
  },
  browser_set_fullscreen(isFullscreen) {
    const change = async () =>
      isFullscreen ? document.documentElement.requestFullscreen() : document.exitFullscreen();
    change().catch(() => {
      noteFullscreen();
      if (isFullscreen) {
        notify(document.fullscreenEnabled ? "The browser refused to go full screen." :
          "This browser has no full screen. On an iPhone, choose Share, then Add to Home Screen.");
      }
    });
  },
};

function noteFullscreen() {
  call("page_note_fullscreen", Boolean(document.fullscreenElement));
}

function listen() {
  addEventListener("error", (event) => (lastError = event.message));
  document.addEventListener("fullscreenchange", noteFullscreen);
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  listenToText(call);
  keepSound();
  // Other browsers, and any on plain HTTP, tell what is on a key only when it is pressed.
  navigator.keyboard?.getLayoutMap().then(
    (keys) => keys.forEach((label, code) => call("keymap_learn_label", code, label)), () => {});
}

/** @param {ReturnType<typeof fetchStatus>} status */
async function load(status) {
  if (typeof WebAssembly === "undefined") {
    throw new Error("this browser has no WebAssembly, which the game needs");
  }
  const wasmBinary = await download();
  if (!WebAssembly.validate(wasmBinary)) {
    throw new Error("this browser is too old for the game, which needs WebAssembly SIMD");
  }
  muster = await createMuster({ wasmBinary, browser, onAbort: fail });
  restoreFiles(muster.FS);
  // The game is not stopped, as Back may show this very page again.
  addEventListener("pagehide", () => call("page_save", true));
  document.addEventListener("visibilitychange", () => call("page_save", document.hidden));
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
      if (["menu", "rooms"].includes(how) && isFromForm) {
        showRoom("");
      }
      const room = how === "new" ? "new" : linkedRoom();
      call("page_start", STARTS[how], name.value.trim(), password.value, room, isFromForm);
    }
  };
  listenToForm((how) => start(how, true).catch(fail));
  /** @type {(source: string, file?: Uint8Array) => Promise<void>} */
  const openFarm = async (source, file) => {
    if (!["menu", "playing"].includes(state())) {
      await start("menu", false);
    }
    if (await loaded) {
      if (file) {
        muster.FS.writeFile(source, file);
      }
      call("page_open_farm", source, Boolean(file));
    }
  };
  listenForFarms((source, file) => openFarm(source, file).catch(fail));

  name.value = new URLSearchParams(location.search).get("name")?.slice(0, 256) ?? "";
  const server = await status;
  if (pendingFarm()) {
    return openFarm(pendingFarm());
  }
  if (!server) {
    if (linkedRoom()) {
      notify("This page has no server, so it has no rooms.");
    }
    return start(name.value ? "alone" : "menu", false);
  }
  if (hasSeat()) {
    return start("resume", false);
  }
  if (name.value && !server.password) {
    return start("join", false);
  }
  if (state() === "loading") {
    showForm();
  }
}

main().catch(fail);
