/* "Any series": finds one by its name or description, and shows what any_series.c stored of it. */
"use strict";
{
  const section = document.currentScript.parentElement;
  const all = JSON.parse(document.getElementById("all-series").textContent);
  const WEEKLY = 52, MONTHLY = 12, QUARTERLY = 4, DAY = 864e5, MATCHES_SHOWN = 6;
  const MEASURES = {level: "Level", growth: "Growth", change: "Change",
                    yearly_growth: "On a year before", yearly_change: "On a year before"};
  const SPANS = {"1 year": 1, "3 years": 3, "10 years": 10, "Longest": Infinity};
  const chosen = {series: all.series[all.first], measure: "Level", span: "3 years"};

  /* So many periods before the one that ends on a day: its name, and its middle in months. */
  const periodAt = (frequency, day, back) => {
    const date = new Date((day - (frequency === WEEKLY ? 7 * back : 0)) * DAY);
    const ends = 12 * date.getUTCFullYear() + date.getUTCMonth();
    if (frequency === WEEKLY)
      return {period: date.toISOString().slice(0, 10), x: ends - 0.5 + date.getUTCDate() / 31};
    const months = MONTHLY / frequency, month = ends - back * months;
    const within = frequency === MONTHLY ? "-" + String(month % 12 + 1).padStart(2, "0")
      : frequency === QUARTERLY ? "Q" + (Math.floor(month % 12 / 3) + 1) : "";
    return {period: Math.floor(month / 12) + within, x: month - (months - 1) / 2};
  };

  const historyOf = (series, {end, values, unit}) => values.map((value, i) => (
    {...periodAt(series.frequency, end, values.length - 1 - i), value, unit}));

  const outlookOf = measure => measure.ahead.flatMap(({frequency, unit, rows}) => rows.map(
    ([day, value, q05, q16, q84, q95, below_zero, baseline, difference, low, high]) => ({
      ...periodAt(frequency, day, 0), frequency, unit, value, q05, q16, q84, q95, below_zero,
      ...all.scenario && {baseline, difference, difference_q16: low, difference_q84: high}})));

  const number = (value, digits, plus) => {
    if (!Number.isFinite(value))
      return "";
    const size = Math.abs(value).toLocaleString(
      "en", {minimumFractionDigits: digits, maximumFractionDigits: digits});
    return (!/[1-9]/.test(size) ? "" : value < 0 ? "−" : plus || "") + size;
  };

  const chance = share => share === undefined ? ""
    : share < 0.005 ? "<1%" : share > 0.995 ? ">99%" : Math.round(100 * share) + "%";

  const table = (series, measure, published, ahead) => {
    const rows = [...published.slice(-1), ...ahead];
    const size = Math.max(...rows.map(row => Math.abs(row.value))) || 1;
    const figures = measure.name === "level" && size >= 100 ? 4 : 3;
    const digits = measure.name.endsWith("growth")
      ? 2 : Math.min(8, Math.max(0, figures - 1 - Math.floor(Math.log10(size))));
    const band = (low, high) => low === undefined
      ? "" : `${number(low, digits)} to ${number(high, digits)}`;
    const columns = all.scenario ? {
      "Baseline": row => number("baseline" in row ? row.baseline : row.value, digits),
      "Scenario": row => number(row.value, digits),
      "Difference": row => number(row.difference, digits, "+"),
      "Its 68% band": row => band(row.difference_q16, row.difference_q84),
    } : {
      "Estimate": row => number(row.value, digits),
      "68% band": row => band(row.q16, row.q84),
      "90% band": row => band(row.q05, row.q95),
      ...measure.name !== "level" && {"Chance below 0": row => chance(row.below_zero)},
    };
    const note = row => !row.frequency ? "published"
      : row.frequency === series.frequency ? "" : measure.name === "level" ? "average" : row.unit;
    const made = element(
      "table", {id: "series-outlook"},
      element("thead", {}, element(
        "tr", {}, element("th", {className: "text"}, "Period"),
        ...Object.keys(columns).map(name => element("th", {className: "number"}, name)))),
      element("tbody", {}, ...rows.map(row => element(
        "tr", {}, cell("text", row.period, note(row)),
        ...Object.values(columns).map(text => cell("number", text(row)))))));
    made.classList.toggle("stacked", Object.keys(columns).length > 3);
    made.style.setProperty("--across", Object.keys(columns).length);
    return made;
  };

  /* As csv_write.c: a spreadsheet would run a text such as =A1. */
  const field = value => typeof value !== "string" ? (Number.isFinite(value) ? value : "")
    : `"${/^\s*[=+\-@]/.test(value) ? "'" : ""}${value.replace(/"/g, '""')}"`;

  const numbers = (series, measure, rows) => {
    const beside = ["baseline", "difference", "difference_q16", "difference_q84"];
    const keys = ["series", "measure", "period", "kind", "value", "q05", "q16", "q84", "q95",
                  "below_zero", ...all.scenario ? beside : [], "unit", "vintage", "source",
                  "simulated"];
    const lines = rows.map(row => ({
      ...all, ...row, series: series.name, measure: measure.name,
      kind: !row.frequency ? "published" : all.scenario ? "scenario" : "estimate"}));
    const text = [keys, ...lines.map(line => keys.map(key => field(line[key])))].join("\n") + "\n";
    return "data:text/csv;charset=utf-8," + encodeURIComponent(text);
  };

  /*
   * The name itself, then descriptions that begin with the words, the shortest first. Last come
   * series that match only by their group or their transformation, as prices do "inflation".
   */
  const search = query => {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean), whole = words.join(" ");
    const holds = (...texts) => words.every(word => texts.join(" ").toLowerCase().includes(word));
    const rank = ({name, description}) => name.toLowerCase() === whole ? 0 : description.length +
      (description.toLowerCase().startsWith(whole) ? 1e3
        : name.toLowerCase().startsWith(whole) ? 2e3 : holds(name, description) ? 3e3 : 4e3);
    const found = all.series.filter(series => holds(series.name, series.description,
                                                    ...series.topics));
    return words.length ? found.sort((a, b) => rank(a) - rank(b)) : [];
  };

  const input = element("input", {type: "search", id: "series-search", autocomplete: "off",
                                  placeholder: "Type a name or a description"});
  const matches = element("div", {className: "choices", id: "series-matches"});
  const options = element("div", {className: "choices"});
  const images = ["wide", "narrow"].map(className => element("img", {className}));
  const [csv, svg] = ["csv", "svg"].map(kind => element("a", {className: "file"}, kind));
  const figure = element("figure", {id: "figure-series"}, ...images,
                         element("figcaption", {}, csv, svg));
  const below = element("div", {className: "scroll"});

  const buttons = (key, values, label) => values.map(value => {
    const button = element("button", {onclick: () => {
      const place = [...section.querySelectorAll("button")].indexOf(button);
      chosen[key] = value;
      show();
      section.querySelectorAll("button")[place].focus();
    }}, label ? label(value) : value);
    button.setAttribute("aria-pressed", chosen[key] === value);
    return button;
  });

  const titleOf = ({name, description}) => description ? `${description} (${name})` : name;

  const showChoices = () => {
    const found = search(input.value), more = found.length - MATCHES_SHOWN;
    matches.replaceChildren(
      ...buttons("series", found.slice(0, MATCHES_SHOWN), titleOf),
      more > 0 ? `and ${more} more` : "",
      input.value.trim() && !found.length ? "No series matches." : "");
    options.replaceChildren(
      element("div", {className: "choices"},
              ...buttons("measure", chosen.series.measures.map(({name}) => MEASURES[name]))),
      element("div", {className: "choices"}, ...buttons("span", Object.keys(SPANS))));
  };

  const show = () => {
    const {series} = chosen;
    const measure = series.measures.find(({name}) => MEASURES[name] === chosen.measure) ||
                    series.measures[0];
    chosen.measure = MEASURES[measure.name];
    showChoices();
    const history = historyOf(series, measure).slice(-SPANS[chosen.span] * series.frequency);
    const outlook = outlookOf(measure);
    const chart = {
      title: all.warning + titleOf(series),
      unit: measure.name === "level" ? "Level, in its own units"
        : measure.unit[0].toUpperCase() + measure.unit.slice(1),
      footer: `${all.dateline}. Source: ${all.source}.`,
      shaded: all.shaded, history,
      ahead: outlook.filter(row => row.frequency === series.frequency)};
    below.replaceChildren(table(series, measure, history, outlook));
    figure.hidden = history.length + chart.ahead.length === 0;
    const file = `${series.name.replace(/[^\p{L}\p{N}]+/gu, "_")}-${measure.name}`;
    svg.download = file + ".svg";
    if (figure.hidden)
      return;
    [960, 400].forEach((width, i) => Object.assign(
      images[i], {src: fanChart(chart, width), alt: `${chart.title}. ${chart.unit}`}));
    svg.href = images[0].src;
    Object.assign(csv, {href: numbers(series, measure, [...history, ...outlook]),
                        download: file + ".csv"});
  };

  input.oninput = () => {
    chosen.series = search(input.value)[0] || chosen.series;
    show();
  };
  section.append(
    element("div", {className: "choices"},
            element("label", {htmlFor: input.id}, `Find one of the ${all.series.length} series`),
            input),
    matches, options, figure, below);
  show();
}
