/* Draws a fan chart as an SVG file, in the manner of plot.c and fan.c. */
"use strict";

/*
 * `chart` has a title, a unit, a footer, spans of `shaded` months, and points: `history` with x and
 * value, which is null in a hole; `ahead` with x, value, q05, q16, q84, q95 and maybe a baseline.
 * An x is a month, 12 * year + (0 for January). Returns the file as a data address.
 */
function fanChart(chart, width) {
  const NAMESPACE = "http://www.w3.org/2000/svg";
  const INK = "#1b1f24", SOFT = "#3d454e", GREY = "#6b7580", BLUE = "#124e91", AMBER = "#b85c00";
  const OUTER = "#d5e4f5", INNER = "#9ec1e8", PLOT_HEIGHT = 235, LETTER = 7.2;
  const root = document.createElementNS(NAMESPACE, "svg");

  const add = (tag, attributes, text) => {
    const made = root.appendChild(document.createElementNS(NAMESPACE, tag));
    for (const [name, value] of Object.entries(attributes))
      made.setAttribute(name, typeof value === "number" ? +value.toFixed(1) : value);
    made.textContent = [...text || ""].map(letter => letter < " " ? " " : letter).join("");
    return made;
  };

  /* Writes wrapped lines under `top`, and returns their foot. */
  const write = (text, top, size, fill, weight) => {
    const most = Math.floor(width / (size * (weight ? 0.64 : 0.555)));
    const lines = new RegExp(`\\S.{0,${most - 1}}(?=\\s|$)|\\S{1,${most}}`, "gu");
    for (const line of text.match(lines) || []) {
      top += size + 4;
      add("text", {x: 4, y: top - 4, "font-size": size, fill, "font-weight": weight || 400}, line);
    }
    return top;
  };

  const valueTicks = values => {
    const least = Math.min(...values), most = Math.max(...values);
    const rough = (most - least || Math.abs(most) || 1) / 7;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find(factor => factor * power >= rough);
    const first = Math.floor(least / step), count = Math.max(1, Math.ceil(most / step) - first);
    const digits = Math.min(12, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
    return Array.from({length: count + 1}, (_, i) => ({
      value: (first + i) * step,
      label: ((first + i) * step).toLocaleString("en", {minimumFractionDigits: digits,
                                                        maximumFractionDigits: digits})
        .replace("-", "−")}));
  };

  const monthTicks = (first, last) => {
    const step = [1, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 12000]
      .find(months => (last - first) / months < width / (months < 12 ? 100 : 60));
    const ticks = [];
    for (let month = Math.ceil(first / step) * step; month <= last; month += step) {
      const year = Math.floor(month / 12), within = String(month % 12 + 1).padStart(2, "0");
      ticks.push({month, label: step < 12 ? `${year}-${within}` : `${year}`});
    }
    return ticks;
  };

  const {history, ahead} = chart, points = [...history, ...ahead];
  const paper = add("rect", {width, fill: "#fff"});
  const top = 14 + write(chart.unit, write(chart.title, 6, 15, INK, 700), 13, SOFT);
  const foot = top + PLOT_HEIGHT;
  const ticks = valueTicks(points.flatMap(point => [point.value, point.q05, point.q95,
                                                    point.baseline]).filter(Number.isFinite));
  const left = 12 + LETTER * Math.max(...ticks.map(tick => tick.label.length)), right = width - 26;
  const first = points[0].x - 0.5, last = points[points.length - 1].x + 0.5;
  const low = ticks[0].value, high = ticks[ticks.length - 1].value;
  const across = x => left + (right - left) * (x - first) / (last - first);
  const up = value => foot - PLOT_HEIGHT * (value - low) / (high - low);
  const at = (point, key) => `${across(point.x).toFixed(1)},${up(point[key]).toFixed(1)}`;

  const shaded = chart.shaded.filter(([from, to]) => to > first && from < last);
  for (const [from, to] of shaded) {
    const x = across(Math.max(first, from - 0.5));
    add("rect", {x, y: top, width: across(Math.min(last, to + 0.5)) - x, height: PLOT_HEIGHT,
                 fill: "#dfe2e6"});
  }
  for (const {value, label} of ticks) {
    add("path", {d: `M${left},${up(value)}H${right}`,
                 stroke: value === low || value === 0 ? GREY : "#e3e6ea"});
    add("text", {x: left - 6, y: up(value) + 4, fill: SOFT, "text-anchor": "end"}, label);
  }
  for (const {month, label} of monthTicks(first, last)) {
    add("path", {d: `M${across(month)},${foot}v4`, stroke: GREY});
    add("text", {x: across(month), y: foot + 18, fill: SOFT, "text-anchor": "middle"}, label);
  }

  /* The fan opens from the last published value. */
  const origin = history.slice(-1).map(({x, value}) => (
    {x, value, q05: value, q16: value, q84: value, q95: value, baseline: value}));
  const fan = [...origin, ...ahead];
  const band = (lower, upper, fill) => add("polygon", {fill, "fill-opacity": 0.8, points: [
    ...fan.map(point => at(point, upper)), ...fan.map(point => at(point, lower)).reverse()
  ].join(" ")});
  const line = (along, key, style) => add("path", {
    fill: "none", "stroke-width": 1.8, "stroke-linejoin": "round", "stroke-linecap": "round",
    ...style,
    d: along.map((point, i) => point[key] === null ? ""
      : i && along[i - 1][key] !== null ? `L${at(point, key)}` : `M${at(point, key)}h0`).join("")});
  const key = [["published", INK, 2]];
  if (ahead.length) {
    const scenario = "baseline" in ahead[0];
    band("q05", "q95", OUTER);
    band("q16", "q84", INNER);
    line(fan, "value", {stroke: BLUE, "stroke-width": 2.2});
    key.push([scenario ? "scenario" : "estimate", BLUE, 2], ["68%", INNER, 9], ["90%", OUTER, 9]);
    if (scenario) {
      line(fan, "baseline", {stroke: AMBER, "stroke-dasharray": "5 4"});
      key.push(["baseline", AMBER, 2]);
    }
  }
  line(history, "value", {stroke: INK});

  const room = ([label]) => 32 + 6 * label.length;
  let x = Math.max(2, (width - key.reduce((sum, entry) => sum + room(entry), 0)) / 2);
  for (const entry of key) {
    add("path", {d: `M${x},${foot + 38}h14`, stroke: entry[1], "stroke-width": entry[2]});
    add("text", {x: x + 18, y: foot + 42, "font-size": 12}, entry[0]);
    x += room(entry);
  }
  const footer = chart.footer + (shaded.length ? " Recessions are shaded." : "");
  const height = write(footer, foot + 52, 11, GREY) + 4;
  paper.setAttribute("height", height);
  root.setAttribute("viewBox", `0 0 ${width} ${height}`);
  root.setAttribute("font-family", "Helvetica, Arial, sans-serif");
  root.setAttribute("font-size", 13);
  return "data:image/svg+xml," + encodeURIComponent(new XMLSerializer().serializeToString(root));
}
