/* Puts a past vintage into "What moved it". Its words and numbers come ready from moved.c. */
"use strict";
{
  const box = document.currentScript.parentElement;
  const past = JSON.parse(box.querySelector("#past-moves").textContent);
  const described = new Map(past.described);

  const tableRow = ([name, bar, net, ...details], i, rows) => {
    const effect = cell("number bar", net);
    effect.style.setProperty("--bar", bar);
    return element("tr", {className: i + 1 === rows.length ? "strong" : ""},
                   cell("prose", name, described.get(name)), effect,
                   ...details.map(text => cell("number", text)));
  };

  const list = element("select", {}, ...past.vintages.map(
    ({vintage}, i) => element("option", {}, i ? vintage : vintage + " (latest)")));
  const step = (text, by) =>
    element("button", {onclick: () => show(list.selectedIndex + by)}, text);
  const earlier = step("Earlier", 1), later = step("Later", -1);

  const show = index => {
    const {sentence, rows} = past.vintages[index];
    list.selectedIndex = index;
    earlier.disabled = index + 1 === past.vintages.length;
    later.disabled = index === 0;
    box.querySelector(".lead").textContent = sentence;
    box.querySelector("tbody").replaceChildren(...rows.map(tableRow));
  };

  list.onchange = () => show(list.selectedIndex);
  later.disabled = true;
  box.prepend(element("div", {className: "choices"}, element("label", {}, "Vintage ", list),
                      earlier, later));
}
