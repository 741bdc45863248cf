// A chart as a file of its own, dark on white whatever the page's theme.
import { download } from "../transfer";

const PROPERTIES = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linecap",
  "opacity",
  "font-size",
  "font-family",
];
const PIXELS_PER_POINT = 3;

function standalone(chart: SVGSVGElement): string {
  const copy = chart.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll("*");
  chart.classList.add("light");
  chart.querySelectorAll("*").forEach((element, index) => {
    const style = getComputedStyle(element);
    for (const name of PROPERTIES) copies[index]?.setAttribute(name, style.getPropertyValue(name));
  });
  chart.classList.remove("light");
  const paper = document.createElementNS(chart.namespaceURI, "rect");
  for (const element of [paper, copy])
    for (const side of ["width", "height"] as const) element.setAttribute(side, String(chart.viewBox.baseVal[side]));
  paper.setAttribute("fill", "#fff");
  copy.prepend(paper);
  // The template's markers go, and control characters, which XML cannot hold.
  return new XMLSerializer()
    .serializeToString(copy)
    .replace(/<!--.*?-->/g, "")
    .replace(/\p{Cc}/gu, " ");
}

/** Saves the chart of the figure that holds the button. */
export async function saveChart({ currentTarget }: Event, name: string, format: "svg" | "png"): Promise<void> {
  const chart = (currentTarget as Element).closest("figure")?.querySelector("svg");
  if (!chart) return;
  const text = standalone(chart);
  if (format === "svg") return download(text, name, format, "image/svg+xml");
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PIXELS_PER_POINT * image.width, PIXELS_PER_POINT * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  download(await canvas.convertToBlob(), name, format, "image/png");
}
