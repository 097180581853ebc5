export const STYLE_SHEET = `
:root { color-scheme: light; --ink: #1c2430; --soft: #505a69; --line: #d5d9df; --accent: #005c91; }
* { box-sizing: border-box; }
body { margin: 0 auto; max-width: 692px; padding: 1.5rem 12px 4rem; font: 15px/1.5 system-ui, "Liberation Sans", sans-serif; color: var(--ink); background: white; overflow-wrap: break-word; }
header { display: flex; gap: 1.5rem; justify-content: space-between; align-items: start; border-bottom: 2px solid var(--ink); padding-bottom: .6em; }
header div { min-width: 0; }
header img { max-height: 56px; max-width: 30%; }
header p { margin: .3em 0 0; color: var(--soft); }
h1 { font-size: 1.65em; line-height: 1.2; margin: 0; }
h2 { font-size: 1.3em; margin: 1.8em 0 .4em; padding-bottom: .15em; border-bottom: 1px solid var(--line); }
#summary h2 { margin-top: .9em; border: 0; }
h3 { font-size: 1em; margin: 1.2em 0 .3em; }
p, ul { margin: .5em 0; }
ul { padding-left: 1.2em; }
a { color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
nav ol { columns: 2 14em; margin: 0; }
.lead { font-size: 1.15em; }
.alarm { border: 2px solid var(--ink); padding: .5em .8em; font-weight: 600; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(7.6em, 1fr)); gap: .5em; margin: 1em 0; }
.cards div { display: grid; align-content: space-between; border: 1px solid var(--line); border-top: 3px solid var(--accent); padding: .45em .6em; }
.cards dt { color: var(--soft); font-size: .85em; }
.cards dd { margin: 0; font-size: 1.12em; font-weight: 600; }
.cards small { font-size: .7em; font-weight: 400; }
.scroll { overflow-x: auto; max-width: 100%; }
figure { margin: 0; }
.panels svg { max-width: 100%; height: auto; vertical-align: top; }
.panels svg + svg:nth-child(even):not(.narrow) { margin-left: 8px; }
.panels .diagram { max-width: none; }
.narrow { display: none; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1.1em; margin: .1em 0; padding: 0; list-style: none; font-size: .82em; }
.legend svg { margin-right: .35em; vertical-align: -1px; }
figcaption, .note { color: var(--soft); font-size: .82em; margin: .25em 0; }
table { width: 100%; border-collapse: collapse; font-size: .88em; line-height: 1.35; border-block: 1.5px solid var(--ink); }
table.many { font-size: .78em; }
th, td { padding: .2em .55em; text-align: left; vertical-align: top; }
thead th { vertical-align: bottom; }
thead { border-bottom: 1px solid var(--ink); }
tbody th { font-weight: 400; }
tbody tr:nth-child(even) { background: #f3f5f7; }
.grouped tbody + tbody { border-top: 1px solid var(--line); }
.grouped tbody tr:nth-child(even) { background: none; }
.grouped tbody th { font-weight: 600; }
.diagram text { paint-order: stroke; stroke: white; stroke-width: 2.5px; stroke-opacity: .7; }
.total tbody tr:last-child > * { font-weight: 600; border-top: 1px solid var(--ink); }
.number { text-align: right; font-variant-numeric: tabular-nums; }
tbody .number { white-space: nowrap; }
.group { text-align: center; }
@media screen and (max-width: 600px) {
  .wide { display: none; }
  .narrow { display: inline; }
  .panels svg { margin-left: 0 !important; }
}
@page { margin: 16mm 17mm 18mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt "Liberation Sans", sans-serif; color: #505a69; } }
@media print {
  * { print-color-adjust: exact; }
  body { max-width: none; padding: 0; font-size: 10pt; }
  nav, .on-screen { display: none; }
  #summary { break-after: page; }
  figure, .block, .cards, tr, svg { break-inside: avoid; }
  .long { break-inside: auto; }
  h2, h3, h2 + p { break-after: avoid; }
  .legend, figcaption, .note { break-before: avoid; }
  .grouped tbody { break-inside: avoid; }
  .panels .diagram { max-width: 100%; }
  .scroll { overflow: visible; }
  table.many th, table.many td { padding-inline: .3em; }
  table.most { font-size: 6pt; table-layout: fixed; overflow-wrap: anywhere; }
  table.most .number { white-space: normal; }
}`;
