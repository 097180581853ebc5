// The page's style sheet and script.

export const STYLE = `
:root { color-scheme: light; --ink: #1c2430; --soft: #566070; --line: #d9dde3; --accent: #0072b2; }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 66rem; padding: 1.5rem 1rem 4rem; font: 16px/1.5 system-ui, sans-serif; color: var(--ink); overflow-wrap: break-word; }
h1 { font-size: 1.8rem; line-height: 1.2; margin: 1rem 0; }
h2 { font-size: 1.3rem; margin: 2.5rem 0 .5rem; padding-top: 1rem; border-top: 1px solid var(--line); }
h3 { font-size: 1.05rem; margin: 1.5rem 0 .4rem; }
p, li { max-width: 48rem; }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1rem; font-size: .9rem; }
a { color: var(--accent); }
.lead { font-size: 1.15rem; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .75rem; margin: 1.2rem 0; }
.cards div { border: 1px solid var(--line); border-radius: 6px; padding: .6rem .8rem; }
.cards dt { color: var(--soft); font-size: .85rem; }
.cards dd { margin: 0; font-size: 1.25rem; font-weight: 600; }
.warnings { background: #fff7e6; border-left: 4px solid #e69f00; padding: .6rem .8rem .6rem 1.8rem; }
.scroll { overflow-x: auto; max-width: 100%; }
.beside { display: flex; flex-wrap: wrap; gap: 0 2rem; align-items: start; }
.beside > * { min-width: 0; }
figure { margin: 1.2rem 0; }
figure svg { display: block; max-width: max(100%, 30rem); height: auto; }
figure .chart { max-width: 100%; font-size: 12px; text-anchor: middle; }
figure .flows { width: 100%; min-width: 40rem; }
.flows text { paint-order: stroke; stroke: white; stroke-width: 3px; stroke-opacity: .75; }
.chart .grid { stroke: #e4e7eb; fill: none; }
.chart .start { text-anchor: start; }
.chart .end { text-anchor: end; }
[data-pick] { cursor: pointer; stroke: transparent; stroke-width: 9; }
[data-pick].picked { stroke: var(--ink); stroke-width: 3; }
.panels { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 13.5rem), 1fr)); }
@media screen { .panels { grid-template-columns: repeat(auto-fill, minmax(min(100%, 18rem), 1fr)); } }
.legend { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: .2rem 0; font-size: .85rem; max-width: none; }
.legend i { display: inline-block; width: .75em; height: .75em; margin-right: .35em; }
.bar { width: 5rem; min-width: 4rem; }
.bar i { display: block; height: .7em; }
h2 small { color: var(--soft); font-size: .85rem; font-weight: 400; margin-left: .4rem; }
summary { cursor: pointer; color: var(--accent); margin: .4rem 0; }
figcaption, .note { color: var(--soft); font-size: .85rem; margin: .2rem 0; }
caption, .caption { text-align: left; font-weight: 600; margin: .8rem 0 0; }
table { border-collapse: collapse; font-size: .9rem; margin: .6rem 0; border-block: 1.5px solid var(--ink); }
th, td { padding: .2rem .7rem; text-align: left; }
thead { border-bottom: 1px solid var(--ink); }
tbody tr:nth-child(even) { background: #f5f7f9; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number, thead ~ tbody td { white-space: nowrap; }
.group { text-align: center; }
.downloads { color: var(--soft); font-size: .85rem; max-width: none; }
button, select { font: inherit; margin: .15rem; padding: .15rem .5rem; border: 1px solid var(--line); border-radius: 4px; background: white; color: var(--accent); cursor: pointer; max-width: 100%; }
pre { font-size: .8rem; overflow-x: auto; background: #f5f7f9; padding: .6rem; }
@media screen and (max-width: 36rem) {
  figure .scroll + figcaption::before { content: "(Scroll sideways for all of it.) "; }
}
@page { margin: 15mm; }
@media print {
  body { max-width: none; padding: 0; font-size: 10.5pt; }
  nav, .downloads, .screen-only, details:not([open]) { display: none; }
  .cards { grid-template-columns: repeat(auto-fit, minmax(6rem, 1fr)); }
  .cards dd { font-size: 1rem; }
  pre { white-space: pre-wrap; }
  * { print-color-adjust: exact; }
  figure .flows { min-width: 0; }
  figure, table, .cards { break-inside: avoid; }
  h2, h3, .caption { break-after: avoid; }
  figure svg { max-width: 100%; }
  table { font-size: 8pt; }
  th, td { padding: .1rem .35rem; }
  .scroll { overflow: visible; }
}`;

export const SCRIPT = `
function pick(within, index) {
  const picker = within.closest(".picker");
  picker.querySelector("select").value = index;
  for (const panel of picker.querySelectorAll("[data-panel]")) panel.hidden = panel.dataset.panel !== index;
  for (const mark of picker.querySelectorAll("[data-pick]")) mark.classList.toggle("picked", mark.dataset.pick === index);
}
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll("section:not(#the-inputs) details")) folded.open = true;
});
document.addEventListener("change", ({ target }) => pick(target, target.value));
document.addEventListener("click", async ({ target }) => {
  if (target.dataset?.pick) pick(target, target.dataset.pick);
  if (!target.dataset?.file) return;
  const packed = Uint8Array.from(atob(target.dataset.file), (char) => char.charCodeAt(0));
  const file = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate-raw"))).blob();
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: target.dataset.name }).click();
});`;
