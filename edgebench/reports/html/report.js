// Sorts and filters the tables. The page is complete without it.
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
    const words = filter.value.toLowerCase().split(/[\s,]+/).map(w => w.replace(/\d$/, "$& "));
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
