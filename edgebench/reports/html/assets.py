"""The page's style sheet and script. The page is complete without the script."""

STYLE = """
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --text: #1b212a; --soft: #5b6675; --rule: #dde1e7;
  --error: #c42a2a; --warning: #9a6400; --warning-line: #e39b00; --note: #1f66b3; --ok: #19773d;
  --line: #39434f; --s0: #0072b2; --s1: #d55e00; --s2: #8c52b8; --s3: #008a66;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #14171c; --card: #1d2128; --text: #e4e8ee; --soft: #9aa5b4; --rule: #333a45;
    --error: #ff7670; --warning: #edb948; --warning-line: #edb948; --note: #7ab6f7; --ok: #62cb88;
    --line: #c3ccd8; --s0: #56b4e9; --s1: #f5964b; --s2: #c9a0ec; --s3: #46cfa8;
  }
}
* { box-sizing: border-box }
body {
  margin: 0 auto; padding: 2rem 1.25rem; max-width: 76rem; background: var(--page);
  color: var(--text); font: 15px/1.45 system-ui, "Segoe UI", Inter, Helvetica, Arial, sans-serif;
}
h1, h2, h3, h4, p, figure, ul { margin: 0 }
h1 { font-size: 1.7rem; line-height: 1.25 }
h2 { font-size: 1.1rem; display: inline }
h3 { font-size: 1rem; margin: 1.75rem 0 .6rem }
h4 { font-size: 1rem }
h1, h2, li, .name, .finding p { overflow-wrap: anywhere }
a { color: inherit; text-decoration-color: var(--soft); text-underline-offset: .2em }
.unit { white-space: nowrap }
.soft, footer, figcaption { color: var(--soft) }
.error { --tone: var(--error) } .warning { --tone: var(--warning) }
.note { --tone: var(--note) } .ok { --tone: var(--ok) }
.verdict, td.error, td.warning { color: var(--tone); font-weight: 600 }
header .verdict { font-size: 1.2rem; margin: .3rem 0 .15rem }
footer { margin-top: 2rem; font-size: .85rem; max-width: 52rem }
.card { background: var(--card); border: 1px solid var(--rule); border-radius: 8px }
.pill {
  color: var(--tone); border: 1px solid; border-radius: 1em; padding: 0 .55em;
  font-size: .78rem; font-weight: 600; white-space: nowrap;
}
.messages { list-style: none; padding: .6rem 1rem; margin-bottom: 1.25rem }
.messages .pill { margin-right: .25rem }
.messages li { padding: .15rem 0 }
main { margin-top: 1.25rem }
.scroll.index { margin-bottom: 2rem; max-height: 24.5rem }
details { border-top: 1px solid var(--rule); padding: .75rem 0 }
details[open] { padding-bottom: 2.25rem }
summary { cursor: pointer }
summary span { margin-left: .75rem }
.overview { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem; margin-top: 1.25rem }
.overview > * { align-self: start; min-width: 0 }
.overview figure { padding-bottom: .7rem }
.finding { padding: .75rem 1rem }
.finding + .finding { border-top: 1px solid var(--rule) }
.finding p + p { margin-top: .25rem }
.finding h4 { margin-bottom: .2rem }
.finding h4 .soft { font-weight: 400; float: right; margin-left: 1rem }
.finding .pill { margin-right: .5rem; vertical-align: .1em }
svg { display: block; width: 100%; height: auto }
svg text { font-size: 11px; fill: var(--soft) }
.edges path {
  fill: none; stroke: var(--line); stroke-width: 1; stroke-linecap: round;
  stroke-linejoin: round; vector-effect: non-scaling-stroke;
}
.edges .far { opacity: .4 } .edges .middle { opacity: .62 } .edges .near { opacity: .9 }
.edges .error { stroke: var(--error); stroke-width: 2 }
.edges .warning { stroke: var(--warning-line); stroke-width: 1.5 }
.edges .dot { stroke-width: 6 }
.edges path:has(title):hover { stroke-width: 5 }
.mark.warning { --tone: var(--warning-line) }
.mark path {
  fill: none; stroke: var(--tone); stroke-width: 2; stroke-linecap: round;
  stroke-linejoin: round; vector-effect: non-scaling-stroke;
}
.mark .hatching { stroke-width: 1; opacity: .6 }
.mark circle { fill: var(--tone); fill-opacity: .2; stroke: var(--tone); stroke-width: 1.5 }
.mark:hover path, .mark:hover circle { stroke-width: 3.5 }
.triad line { stroke: var(--soft) }
.triad text, .badge text { text-anchor: middle; dominant-baseline: central }
.badge line { stroke: var(--text) }
.badge circle { fill: var(--text); stroke: var(--card) }
.badge text { fill: var(--card); font-weight: 700 }
.number {
  display: inline-block; width: 18px; line-height: 18px; border-radius: 50%; text-align: center;
  background: var(--text); color: var(--card); font-size: 11px; margin-right: .45rem;
  vertical-align: .15em;
}
.legend { display: flex; flex-wrap: wrap; justify-content: center; gap: 0 1rem; font-size: .82rem }
.key::before {
  content: ""; display: inline-block; width: 1.1rem; margin-right: .35rem; vertical-align: .3em;
  border-top: 2px solid var(--tone, var(--line));
}
.key.warning { --tone: var(--warning-line) }
.key.ring::before, .key.hatched::before {
  width: .7rem; height: .7rem; border: 1.5px solid var(--soft); vertical-align: -.15em;
}
.key.ring::before { border-radius: 50% }
.key.hatched::before {
  background: repeating-linear-gradient(135deg, var(--soft) 0 1px, transparent 1px 4px);
}
.key.tolerance { --tone: var(--ok) }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(19rem, 1fr)); gap: 1rem }
.plots figure { padding: .75rem .9rem; break-inside: avoid }
.plots h4 .pill { float: right; margin-top: .1rem }
.plots p { font-size: .85rem; margin: .1rem 0 .5rem }
.plot .grid { stroke: var(--rule) }
.plot .within { fill: var(--ok); opacity: .09 }
.plot .tolerance { stroke: var(--ok); stroke-width: 1.2 }
.plot polyline { fill: none; stroke: var(--tone); stroke-width: 1.6; stroke-linejoin: round }
.series0 { --tone: var(--s0) } .series1 { --tone: var(--s1) }
.series2 { --tone: var(--s2) } .series3 { --tone: var(--s3) }
polyline.series0 { stroke-width: 2 }
polyline.series1, polyline.series3 { stroke-width: 2; stroke-dasharray: 6 6 }
.key.series1::before, .key.series3::before { border-top-style: dashed }
.scroll { overflow: auto; max-height: 80vh }
table { width: 100%; border-collapse: separate; border-spacing: 0; font-size: .87rem }
th, td { padding: .3rem .65rem; text-align: left; vertical-align: baseline; white-space: nowrap }
th {
  position: sticky; top: 0; background: var(--card); color: var(--soft); font-weight: 600;
  padding-block: .5rem; border-bottom: 1px solid var(--rule);
}
tbody tr + tr td { border-top: 1px solid var(--rule) }
tbody tr:hover { background: var(--page) }
td.name, td.long { white-space: normal; min-width: 9rem }
.right { text-align: right; font-variant-numeric: tabular-nums }
th button { all: unset; cursor: pointer }
th button:focus-visible { outline: 2px solid var(--note) }
th[aria-sort] { color: var(--text) }
th[aria-sort=ascending] button::after { content: " \\2191" }
th[aria-sort=descending] button::after { content: " \\2193" }
input {
  font: inherit; color: inherit; width: 20rem; max-width: 100%; margin-bottom: .6rem;
  padding: .3rem .65rem;
}
input::placeholder { color: var(--soft) }
output { margin-left: .75rem }
@media screen and (max-width: 50rem) {
  .overview { grid-template-columns: 1fr }
  td.long { white-space: nowrap }
  tr > :first-child { position: sticky; left: 0; background: var(--card) }
  th { z-index: 1 } tr > th:first-child { z-index: 2 }
}
@media screen and (max-width: 30rem) {
  body { padding: 1.25rem .75rem }
  th, td { padding-inline: .4rem }
  summary span { display: block; margin: 0 }
  .plots { grid-template-columns: 1fr }
  .badge circle:last-of-type { r: 13px }
  .badge text, .triad text { font-size: 17px }
}
@media print {
  :root { --page: #fff }
  body { font-size: 12px; padding: 0; print-color-adjust: exact }
  .scroll, .scroll.index { max-height: none; overflow: visible }
  table { font-size: 9px } th, td { padding: .15rem .3rem } th { position: static }
  input, output { display: none }
  h3 { break-after: avoid }
}
"""

SCRIPT = """
const make = (name, properties) => Object.assign(document.createElement(name), properties);
const collator = new Intl.Collator("en", {numeric: true});
const ranks = {ok: 0, note: 1, warning: 2, error: 3};

function keyOf(cell) {
  const text = cell.textContent;
  if (!cell.classList.contains("right")) return cell.querySelector(".pill") ? ranks[text] : text;
  const number = parseFloat(text.replace(/[,>]/g, ""));
  return isNaN(number) ? -1 : number;
}

function sortBy(heading, body) {
  const keyed = [...body.rows].map(row => [keyOf(row.cells[heading.cellIndex]), row]);
  const numbers = typeof keyed[0][0] === "number", order = heading.getAttribute("aria-sort");
  const sign = (order ? order === "ascending" : numbers) ? -1 : 1;
  keyed.sort(([a], [b]) => sign * (numbers ? a - b : collator.compare(a, b)));
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  body.replaceChildren();
  for (const [, row] of keyed) body.append(row);
}

for (const table of document.querySelectorAll("table")) {
  const body = table.tBodies[0];
  for (const heading of table.tHead.rows[0].cells) {
    const onclick = () => sortBy(heading, body);
    heading.replaceChildren(make("button", {textContent: heading.textContent, onclick}));
  }
  if (body.rows.length <= 12) continue;
  const count = make("output", {className: "soft"});
  const filter = make("input", {
    type: "search", className: "card", ariaLabel: "Filter",
    placeholder: table.closest(".index") ? "Filter: error, final" : "Filter: error, seam, Face3",
  });
  filter.oninput = () => {
    // Face3 is not a part of Face31.
    const words = filter.value.toLowerCase().split(/[\\s,]+/).map(w => w.replace(/\\d$/, "$& "));
    let shown = 0;
    for (const row of body.rows) {
      const text = [...row.cells].map(cell => cell.textContent + " ").join("").toLowerCase();
      row.hidden = !words.every(word => text.includes(word));
      shown += !row.hidden;
    }
    count.value = filter.value ? `${shown} of ${body.rows.length}` : "";
  };
  table.parentNode.before(filter, count);
}

addEventListener("click", event => {
  const link = event.target.closest(".index a");
  if (link) document.querySelector(link.hash).open = true;
});
"""
