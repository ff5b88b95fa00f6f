/* What Emscripten's muster.js and the build give the page's script. */

interface MemoryFiles {
  readFile(path: string, options: { encoding: "utf8" }): string;
  writeFile(path: string, data: string | Uint8Array): void;
  unlink(path: string): void;
  mkdirTree(path: string): void;
  getStream(descriptor: number): { path: string };
}

interface Muster {
  HEAPU8: Uint8Array;
  FS: MemoryFiles;
  UTF8ToString(pointer: number): string;
  ccall(name: string, returns: "string" | null, types: string[], values: unknown[]): string;
}

/** What only some browsers have. */
interface Navigator {
  audioSession?: { type: string };
  keyboard?: { getLayoutMap(): Promise<Map<string, string>> };
}

/** Functions of browser.h. */
type Imports = Record<string, (...values: number[]) => number | void>;

/** Bytes of the C code's memory, until it next runs. */
type MemoryView = (pointer: number, size: number) => Uint8Array;

declare function createMuster(options: {
  wasmBinary: ArrayBuffer;
  browser: object;
  onAbort(reason: unknown): void;
}): Promise<Muster>;

/** Of muster.wasm, before compression. */
declare const WASM_BYTES: number;
