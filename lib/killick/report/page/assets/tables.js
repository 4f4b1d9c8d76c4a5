// Searching, sorting, paging and saving a table. The rows that the page came with are the only copy of the data.

const PAGE_ROWS = 15;
const digits = (number) => number.toLocaleString("en-US", { maximumFractionDigits: 9 });
const collator = new Intl.Collator("en", { numeric: true });
const withoutCommas = (text) => text.replace(/(\d),(?=\d)/g, "$1");

// As in killick's own TSV files, what a spreadsheet would take for a formula goes behind an apostrophe.
function spreadsheetCell(text) {
  const cell = text.replace(/[\t\r\n]/g, " ");
  return /^ *'*([=@"]|[+-].)/.test(cell) ? `'${cell}` : cell;
}

function comparison(kind) {
  if (kind !== "number") return { keyOf: withoutCommas, compare: collator.compare };
  const keyOf = (text) => (text ? Number(text.replace(/[,%<>]/g, "")) : -1);
  return { keyOf, compare: (p, q) => p - q };
}

// `visit` is called with a row that is clicked, and the headings.
function startTable(section, visit) {
  const [body, search] = [section.querySelector("tbody"), section.querySelector("input")];
  const [back, next] = [section.querySelector(".back"), section.querySelector(".next")];
  const headings = [...section.querySelectorAll("th")];
  const rows = Array.from(body.rows, (element) => ({ element }));
  const cellsOf = (row) => (row.cells ??= Array.from(row.element.cells, (cell) => cell.textContent.trimEnd()));
  const textOf = (row) => (row.text ??= withoutCommas(cellsOf(row).join("\t")).toLowerCase());
  let found = rows;
  let first = 0;

  function show(from) {
    first = from;
    const page = found.slice(first, first + PAGE_ROWS).map((row) => row.element);
    page.forEach((element) => (element.tabIndex = 0));
    body.replaceChildren(...page);
    const range = `${digits(first + 1)} to ${digits(first + page.length)} of ${digits(found.length)}`;
    section.querySelector("output").textContent = page.length ? range : "No row has that";
    back.disabled = first === 0;
    next.disabled = first + PAGE_ROWS >= found.length;
  }

  function filter() {
    const words = withoutCommas(search.value).toLowerCase().split(/\s+/).filter(Boolean);
    found = rows.filter((row) => words.every((word) => textOf(row).includes(word)));
    show(0);
  }

  function sort(heading, column) {
    const sense = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    heading.setAttribute("aria-sort", sense > 0 ? "ascending" : "descending");
    const { keyOf, compare } = comparison(heading.dataset.kind);
    rows.forEach((row) => (row.key = keyOf(cellsOf(row)[column])));
    rows.sort((p, q) => sense * compare(p.key, q.key));
    filter();
  }

  function save() {
    const isNumber = headings.map((heading) => heading.dataset.kind === "number");
    const plain = (row) => cellsOf(row).map((text, column) => (isNumber[column] ? withoutCommas(text) : text));
    const lines = [headings.map((heading) => heading.textContent), ...found.map(plain)];
    const text = lines.map((cells) => `${cells.map(spreadsheetCell).join("\t")}\n`);
    const href = URL.createObjectURL(new Blob(text, { type: "text/tab-separated-values" }));
    Object.assign(document.createElement("a"), { href, download: `${section.id}.tsv` }).click();
  }

  headings.forEach((heading, column) => {
    heading.replaceChildren(Object.assign(document.createElement("button"), { textContent: heading.textContent }));
    heading.addEventListener("click", () => sort(heading, column));
  });
  search.addEventListener("input", filter);
  back.addEventListener("click", () => show(first - PAGE_ROWS));
  next.addEventListener("click", () => show(first + PAGE_ROWS));
  section.querySelector(".export").addEventListener("click", save);
  // Selecting a name in order to copy it also ends in a click.
  body.addEventListener("click", ({ target }) => {
    if (target.closest("tr") && !String(getSelection())) visit(target.closest("tr"), headings);
  });
  body.addEventListener("keydown", (event) => event.key === "Enter" && visit(event.target.closest("tr"), headings));
  show(0);
  section.classList.add("paged");
}
