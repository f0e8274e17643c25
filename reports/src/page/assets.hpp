#pragma once

#include <string_view>

namespace fdverify::reports {

inline constexpr std::string_view page_style = R"css(
:root { color-scheme: light dark; --text: #1c2128; --soft: #59636e; --paper: #fff; --panel: #f5f7f9;
  --rule: #d5dbe1; --link: #0a61a8; --pass: #00684d; --fail: #b83a00; --inconclusive: #7d5a00;
  --error: #93307a }
@media screen and (prefers-color-scheme: dark) {
  :root { --text: #e3e8ee; --soft: #9ba6b2; --paper: #14181d; --panel: #1e242b; --rule: #363f49;
    --link: #6cb6f5; --pass: #4cc9a2; --fail: #ff9160; --inconclusive: #e8bd4a; --error: #e895d4 }
}
* { box-sizing: border-box }
[hidden] { display: none !important }
html { scroll-padding-top: 7rem; -webkit-text-size-adjust: 100% }
body { max-width: 74rem; margin: 0 auto; padding: 1.2rem 1rem 3rem; color: var(--text);
  background: var(--paper); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
a { color: var(--link) }
h1 { margin: 0; font-size: 1.6rem }
h2 { margin: 1.6rem 0 .4rem; font-size: 1.15rem }
header p { margin: .2rem 0 }
code, pre { font: 13px/1.45 ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace }
pre { margin: .3rem 0; padding: .5rem .7rem; background: var(--panel); border-radius: 4px;
  overflow-x: auto; overflow-wrap: normal }
.pass { --status: var(--pass) } .fail { --status: var(--fail) } .error { --status: var(--error) }
.inconclusive { --status: var(--inconclusive) }
.verdict { color: var(--status); font-weight: 700 }
.soft, .files, dt { color: var(--soft) }
nav { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .5rem;
  align-items: center; padding: .6rem 0; background: var(--paper) }
nav input, nav select, nav button { padding: .35rem .6rem; font: inherit; font-size: 16px;
  color: inherit; background: var(--panel); border: 1px solid var(--rule); border-radius: 5px }
nav input { flex: 1 1 16rem; min-width: 0 }
details { border-top: 1px solid var(--rule) }
summary { padding: .4rem 0 .4rem 1.1rem; text-indent: -1.1rem; cursor: pointer }
summary .verdict { margin-right: .4rem; font-size: .85em }
summary b { margin-right: .4rem }
details > div { margin: 0 0 1.2rem .25rem; padding-left: .85rem;
  border-left: 3px solid var(--status, var(--rule)) }
details > div > p { margin: .2rem 0 }
h3 { margin: .1rem 0 .3rem; font-size: 1.05rem }
dl { display: grid; grid-template-columns: 10.5rem minmax(0, 1fr); gap: .15rem .8rem;
  align-items: baseline; margin: .5rem 0 }
dd { margin: 0 }
dd code { display: block; max-height: 12em; overflow-y: auto; white-space: pre-wrap }
.table { overflow-x: auto; margin: .7rem 0 }
table { border-collapse: collapse; border-block: 1.5px solid var(--text); font-size: 14px;
  font-variant-numeric: tabular-nums; white-space: nowrap }
th { border-bottom: 1px solid var(--soft) }
th, td { padding: .12rem .6rem; text-align: right }
.text { text-align: left }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(24rem, 100%), 1fr));
  gap: .8rem; align-items: start }
figure { margin: 0; max-width: 35rem; break-inside: avoid }
img { display: block; width: 100%; background: #fff; border-radius: 4px }
.files { font-size: 13px }
@media screen and (max-width: 40rem) {
  body { padding-inline: .6rem }
  dl { display: block } dt { margin-top: .35rem }
  summary .soft { display: block; text-indent: 0 }
  details > div { padding-left: .5rem }
  table { font-size: 11.5px } th, td { padding-inline: .25rem }
}
@media print {
  @page { margin: 14mm }
  body { max-width: none; padding: 0; font-size: 9.5pt }
  nav, .files, .jump { display: none !important }
  summary { list-style: none; padding-left: 0; text-indent: 0 }
  h2, h3, summary { break-after: avoid }
  dl, table { break-inside: avoid }
  code, pre, table { font-size: 8pt }
  pre, td.text { white-space: pre-wrap; overflow-wrap: anywhere }
  dd code { max-height: none }
  .plots { grid-template-columns: 1fr 1fr }
}
)css";

/// Without it the page still shows everything; it adds the filter and opens cases for print.
inline constexpr std::string_view page_script = R"js(
const $ = id => document.getElementById(id);
const entries = [...document.querySelectorAll("details")];
const haystacks = entries.map(entry =>
  [...entry.querySelectorAll("summary, h3, dd, p")].map(e => e.textContent).join(" ").toLowerCase());

function filter() {
  const words = $("filter").value.toLowerCase().split(/\s+/);
  const verdict = $("verdict").value;
  entries.forEach((entry, i) => {
    entry.hidden = (verdict && !entry.classList.contains(verdict)) ||
                   !words.every(word => haystacks[i].includes(word));
    showPictures(entry);
  });
  for (const part of document.querySelectorAll("section")) {
    part.hidden = !part.querySelector("details:not([hidden])");
  }
  const cases = entries.filter(entry => entry.className);
  $("shown").textContent = `${cases.filter(entry => !entry.hidden).length} of ${cases.length}`;
}

function showPictures(entry) {
  const deferred = entry.querySelector("noscript");
  if (deferred && entry.open && !entry.hidden) deferred.outerHTML = deferred.textContent;
}

function openLinked() {
  const entry = $(decodeURIComponent(location.hash.slice(1)));
  if (!entries.includes(entry)) return;
  if (entry.hidden) {
    $("filter").value = $("verdict").value = "";
    filter();
  }
  entry.open = true;
  entry.scrollIntoView();
}

let openedForPrint = [];
addEventListener("beforeprint", () => {
  openedForPrint = entries.filter(entry => !entry.open);
  openedForPrint.forEach(entry => entry.open = true);
  entries.forEach(showPictures);
});
addEventListener("afterprint", () => openedForPrint.forEach(entry => entry.open = false));
entries.forEach(entry => entry.ontoggle = () => showPictures(entry));
addEventListener("hashchange", openLinked);
$("filter").oninput = $("verdict").onchange = filter;
$("toggle").onclick = () => {
  const open = $("toggle").textContent === "Open all";
  entries.forEach(entry => entry.open = open);
  $("toggle").textContent = open ? "Close all" : "Open all";
};
document.querySelector("nav").hidden = false;
filter();
openLinked();
)js";

}  // namespace fdverify::reports
