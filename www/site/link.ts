// Share links: `#model=1.<data>`, where the data is the model file, deflated (RFC 1950), in URL-safe base64.
// A fragment reaches no server.
import { bytesOf, unpacked } from "../bytes";

const VERSION = 1;
/** Browsers refuse addresses not much longer. */
export const MOST_CHARACTERS = 500_000;
const MOST_BYTES = 20_000_000;

export type Unpacked = { source: string } | { fault: "link_newer" | "link_damaged" | "link_too_large" };

export async function pack(source: string): Promise<string> {
  const stream = new Blob([source]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replace(/=+$/, "")}`;
}

export async function unpack(packed: string): Promise<Unpacked> {
  const [version = "", data = ""] = packed.split(".");
  if (packed.length > MOST_CHARACTERS) return { fault: "link_too_large" };
  if (version !== String(VERSION)) return { fault: Number(version) > VERSION ? "link_newer" : "link_damaged" };
  try {
    const reader = unpacked(bytesOf(data.replaceAll("-", "+").replaceAll("_", "/")), "deflate").getReader();
    const parts = [];
    let size = 0;
    // The stream's checksum finds a link that was cut off.
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      if ((size += part.value.length) > MOST_BYTES) return { fault: "link_too_large" };
      parts.push(part.value);
    }
    return size > 0 ? { source: await new Blob(parts).text() } : { fault: "link_damaged" };
  } catch {
    return { fault: "link_damaged" };
  }
}
