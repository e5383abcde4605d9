// What the charts share: axes, redrawing at the element's size, and reading off bins by pointer or keyboard.

import { announce, fill, html, svg } from "../dom.js";
import { linearScale } from "./scales.js";

const CHARACTER = 7.2;
const TOP = 8;
const BOTTOM = 26;

const widest = (ticks) => CHARACTER * Math.max(1, ...ticks.map(({ label }) => label.length));

/**
 * Shows a plot: { label, domain, whole, bins, yScale(pixels, ticks), marks(x, y), reading(bin) }.
 * A bin's place is its `middle`, unless the plot has `place(bin)`. `xTicks(characters)` may name the places
 * along an axis that has room for so many characters.
 */
export class Chart {
  #element;
  #plot;
  #x;
  #pointedAt = -1;
  #cursor = svg("line", { class: "cursor" });
  #reading = html("p", { class: "reading" });

  constructor(element) {
    this.#element = element;
    element.tabIndex = 0;
    element.role = "img";
    element.onpointermove = element.onpointerdown = (event) =>
      this.#pointNear(event.clientX - element.getBoundingClientRect().left);
    element.onpointerleave = (event) => event.pointerType === "touch" || this.#point(-1);
    element.onblur = () => this.#point(-1);
    element.onkeydown = (event) => this.#step(event);
    new ResizeObserver(() => this.#draw()).observe(element);
  }

  show(plot) {
    this.#plot = { place: (bin) => bin.middle, ...plot };
    this.#element.ariaLabel = `${plot.label} The left and right arrow keys read off its values.`;
    this.#draw();
  }

  #draw() {
    const { clientWidth: width, clientHeight: height } = this.#element;
    if (!this.#plot || !width) return;
    const { domain, whole, yScale, marks, xTicks } = this.#plot;
    const floor = height - BOTTOM;
    const y = yScale([floor, TOP], Math.max(height / 45, 3));
    const left = widest(y.ticks) + 10;
    const across = (room) => linearScale(domain, [left, width], Math.max((width - left) / room, 2), whole);
    const x = (this.#x = across(1.3 * widest(across(70).ticks) + 36));
    if (xTicks) x.ticks = xTicks((width - left) / CHARACTER);
    const fits = ({ value, label }) => x(value) + (CHARACTER * label.length) / 2 < width + 14;
    // Beyond the frame a pole or a zero on the log scale is cut off, where pixels would otherwise be infinite.
    const bounded = (value) => Math.min(Math.max(y(value), -height), floor);
    this.#cursor.setAttribute("y2", floor);
    fill(
      this.#element,
      svg(
        "svg",
        { width, height, class: "frame", "aria-hidden": "true" },
        y.ticks.map(({ value, label }) => [
          svg("line", { class: "grid", x1: left, x2: width, y1: y(value), y2: y(value) }),
          svg("text", { x: left - 8, y: y(value) + 4, "text-anchor": "end" }, label),
        ]),
        svg("line", { class: "axis", x1: left, x2: width, y1: floor, y2: floor }),
        x.ticks
          .filter(fits)
          .map(({ value, label }) => [
            svg("line", { class: "axis", x1: x(value), x2: x(value), y1: floor, y2: floor + 5 }),
            svg("text", { x: x(value), y: floor + 19, "text-anchor": "middle" }, label),
          ]),
        svg("svg", { width, height }, marks(x, bounded), this.#cursor),
      ),
      this.#reading,
    );
    this.#point(-1);
  }

  #pointNear(pixel) {
    const distances = this.#plot.bins.map((bin) => Math.abs(this.#x(this.#plot.place(bin)) - pixel));
    this.#point(distances.indexOf(Math.min(...distances)));
  }

  #step(event) {
    const last = this.#plot.bins.length - 1;
    const index = { ArrowLeft: this.#pointedAt - 1, ArrowRight: this.#pointedAt + 1, Home: 0, End: last }[
      event.key
    ];
    if (event.key === "Escape") this.#point(-1);
    if (index === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.#point(Math.min(Math.max(index, 0), last));
    announce(this.#plot.reading(this.#plot.bins[this.#pointedAt]).join(". "));
  }

  #point(index) {
    this.#pointedAt = index;
    const bin = this.#plot?.bins[index];
    this.#element.classList.toggle("pointed", Boolean(bin));
    if (!bin) return;
    const pixel = this.#x(this.#plot.place(bin));
    for (const end of ["x1", "x2"]) this.#cursor.setAttribute(end, pixel);
    fill(
      this.#reading,
      this.#plot.reading(bin).map((line) => html("span", {}, line)),
    );
    const { offsetWidth } = this.#reading;
    const beside =
      pixel + offsetWidth + 12 < this.#element.clientWidth ? pixel + 12 : pixel - 12 - offsetWidth;
    this.#reading.style.left = `${Math.max(beside, 0)}px`;
  }
}

/** A new element that shows the plot. */
export function chart(plot) {
  const element = html("div", { class: "chart" });
  new Chart(element).show(plot);
  return element;
}

/** From pairs of a kind of mark and what it stands for. */
export const legend = (...entries) =>
  html(
    "ul",
    { class: "legend" },
    entries.filter(Boolean).map(([mark, text]) => html("li", { class: mark }, text)),
  );
