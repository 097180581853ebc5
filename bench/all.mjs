// `npm run bench` runs the quick benchmarks. Name others after `--`: decade, differential, everyday, relations, front, draws,
// search, pathways, site, studies, profiles, twelve-bills.
const QUICK = ["targets", "bills", "decisions", "cases", "reading"];
const named = process.argv.slice(2);
for (const name of named.length > 0 ? named : QUICK) await import(`./${name}.mjs`);
