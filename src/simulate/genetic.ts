import { randomLcg, randomNormal } from "d3-random";
import { clamp } from "../basics/numbers.js";
import { Archive, bestFirst, type ScoredDesign } from "./ranking.js";

export interface Gene {
  readonly fewest: number;
  readonly most: number;
}

export interface Evolution {
  readonly population: number;
  readonly generations: number;
  readonly seed: number;
}

const CROSSOVER_SHARE = 0.8;
const TRIES_FOR_NEW = 20;

/**
 * An elitist genetic algorithm over integers, which with several objectives is NSGA-II. No design is scored
 * twice, and the answer is the best of all that were scored, not only of the last generation.
 */
export function evolve(
  genes: readonly Gene[],
  score: (counts: readonly number[]) => ScoredDesign,
  { population, generations, seed }: Evolution,
): ScoredDesign[] {
  const random = randomLcg(seed);
  const normal = randomNormal.source(random)();
  const archive = new Archive();
  const seen = new Set<string>();
  const brood = (make: () => number[]) => {
    const born: ScoredDesign[] = [];
    for (let tries = 0; born.length < population && tries < population * TRIES_FOR_NEW; tries++) {
      const counts = make().map((count, gene) => clamp(Math.round(count), genes[gene].fewest, genes[gene].most));
      if (seen.has(counts.join())) continue;
      seen.add(counts.join());
      born.push(score(counts));
      archive.offer(born[born.length - 1]);
    }
    return born;
  };

  let parents = bestFirst(brood(() => genes.map(({ fewest, most }) => fewest - 0.5 + random() * (most - fewest + 1))));
  const tournament = () => parents[Math.floor(Math.min(random(), random()) * parents.length)].counts;
  const child = () => {
    const [mother, father] = [tournament(), tournament()];
    // A blend may reach beyond both parents, which lets it follow a ridge such as the edge of a limit.
    const blend = random() < CROSSOVER_SHARE ? 2 * random() - 0.5 : 0;
    return genes.map(({ fewest, most }, gene) => {
      const reach = (most - fewest) ** random() / 2;
      return (
        mother[gene] +
        blend * (father[gene] - mother[gene]) +
        (random() < 1 / genes.length + 0.15 ? normal() * Math.max(1, reach) : 0)
      );
    });
  };
  for (let generation = 1; generation < generations; generation++)
    parents = bestFirst([...parents, ...brood(child)]).slice(0, population);
  return archive.designs;
}
