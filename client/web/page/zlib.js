// The compression of browser.h. The browser's own streams cannot be called from C, as they wait.
import { unzlibSync, zlibSync } from "fflate";

/** @type {(view: MemoryView) => Imports} */
export const zlibImports = (view) => ({
  browser_deflate(out, room, bytes, size, level) {
    const packed = zlibSync(view(bytes, size), { level: /** @type {9} */ (level) });
    if (packed.length > room) {
      return 0;
    }
    view(out, room).set(packed);
    return packed.length;
  },
  browser_inflate(out, room, bytes, size) {
    try {
      const text = unzlibSync(view(bytes, size), { out: new Uint8Array(room) });
      view(out, room).set(text);
      return text.length;
    } catch {
      return 0;
    }
  },
});
