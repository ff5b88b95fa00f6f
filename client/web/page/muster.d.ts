/* What Emscripten's muster.js and the build give the page's script. */

interface MemoryFiles {
  readFile(path: string, options: { encoding: "utf8" }): string;
  writeFile(path: string, text: string): void;
  mkdirTree(path: string): void;
  readdir(path: string): string[];
  stat(path: string): { mode: number };
  isDir(mode: number): boolean;
}

interface Muster {
  HEAPU8: Uint8Array;
  FS: MemoryFiles;
  UTF8ToString(pointer: number): string;
  ccall(name: string, returns: "string" | null, types: string[], values: unknown[]): string;
}

declare function createMuster(options: {
  wasmBinary: ArrayBuffer;
  browser: object;
  onAbort(reason: unknown): void;
}): Promise<Muster>;

/** Of muster.wasm, before compression. */
declare const WASM_BYTES: number;
