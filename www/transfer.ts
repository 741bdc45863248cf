// Ways out of the page: a file, and the clipboard.

export function download(content: BlobPart, name: string, extension: string, type = "application/octet-stream"): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type }));
  link.download = `${
    name
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60) || "measurand"
  }.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Whether it worked. The older way also works in iframes and without HTTPS, so it is tried first. */
export async function copy(text: string, html?: string): Promise<boolean> {
  const fill = (event: ClipboardEvent): void => {
    event.preventDefault();
    event.clipboardData?.setData("text/plain", text);
    if (html) event.clipboardData?.setData("text/html", html);
  };
  document.addEventListener("copy", fill);
  const isDone = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  try {
    if (!isDone) await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
