// Base64 and compression, for inlined modules and for links.

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
}

export function unpacked(
  bytes: Uint8Array<ArrayBuffer>,
  format: CompressionFormat,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format));
}
