/* What every page's script does: unfolding, and saving a figure from the page itself. */
"use strict";

/* Children that are strings become text, never markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/* A table's cell, as grid.c writes one. */
function cell(kind, text, description) {
  return description
    ? element("td", {className: "described"}, text + " ", element("span", {}, description))
    : element("td", {className: kind}, text);
}

/* Large enough to fill a slide. */
function savePicture(image, name) {
  const copy = new Image();
  copy.onload = () => {
    const [, width, height] = decodeURIComponent(image.src).match(/viewBox=.0 0 (\d+) (\d+)/);
    const canvas = element("canvas", {width: 2400, height: Math.round(2400 * height / width)});
    canvas.getContext("2d").drawImage(copy, 0, 0, canvas.width, canvas.height);
    canvas.toBlob(blob => element("a", {href: URL.createObjectURL(blob), download: name}).click());
  };
  copy.src = image.src;
}

/* The page holds each figure, so these work when it has been mailed without its folder. */
function offerPictures(figure) {
  const image = figure.querySelector("img");
  const svg = figure.querySelector("a[download$='.svg']");
  const png = element("a", {className: "file", href: "#" + figure.id}, "png");
  svg.href = image.src;
  png.onclick = event => {
    event.preventDefault();
    savePicture(image, svg.download.replace(/svg$/, "png"));
  };
  svg.before(png);
}

function unfold(hash) {
  const target = document.getElementById(hash.slice(1));
  const own = target && target.querySelector(".folded > details");
  for (let part = own || target; part; part = part.parentElement)
    if (part.tagName === "DETAILS")
      part.open = true;
}

function offerUnfolding() {
  const parts = [...document.querySelectorAll("details")];
  const button = element("button", {}, "Unfold all");
  button.onclick = () => {
    const open = button.textContent === "Unfold all";
    parts.forEach(part => part.open = open);
    button.textContent = open ? "Fold" : "Unfold all";
  };
  if (parts.length)
    document.querySelector("nav").append(button);
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll("figure").forEach(offerPictures);
  for (const link of document.querySelectorAll("a[href^='#']"))
    link.addEventListener("click", () => unfold(link.hash));
  offerUnfolding();
  new ResizeObserver(([{target}]) => {
    document.documentElement.style.setProperty("--menu", target.offsetHeight + "px");
  }).observe(document.querySelector(".top"));
  unfold(location.hash);
});
