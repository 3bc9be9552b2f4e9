import type { Kernel } from './kernel.js';
import { Support, SUPPORT_WORDS, type Premise } from './support.js';
import { LEARNED } from './trail.js';
import type { Variable } from './variable.js';

/** Beyond this many root entries for each variable, those that a later one improved on are dropped too. */
const ENTRIES_PER_VARIABLE = 16;

/**
 * Undoes all that rests on some premises, and keeps the rest (the paper's section 3.2).
 *
 * Before: the kernel was reopened, and the constraints that stood on the premises are disconnected or replaced. Every
 * constraint that a freed variable ever had is among them.
 * After: no nogood and no root fact rests on them. The next propagation rechecks each bound that was loosened.
 */
export function retract(kernel: Kernel, premises: readonly Premise[], freed: readonly Variable[] = []): void {
  const retracted = new Support();
  for (const premise of premises) retracted.add(premise);

  kernel.nogoods.retract(retracted);
  const loosened = dropRootFacts(kernel, retracted);
  for (const variable of freed) kernel.trail.freeVariable(variable);

  const revived = kernel.refutation !== undefined && retracted.meets(kernel.refutation.words, 0);
  if (revived) {
    // The conflict cut a propagation short, so no arc is known to have been followed.
    kernel.refutation = undefined;
    kernel.differences.recheckAll();
  } else {
    for (const variable of loosened) kernel.differences.recheck(variable);
  }
  if (revived || loosened.size > 0) {
    kernel.propagators.resetAll();
    kernel.rewind();
  }
  kernel.activity.restore(-1);
  if (kernel.nogoods.isFragmented) kernel.compact();
}

/** Edits that only tighten retract nothing, and so pile up root entries. Any retraction clears them, even of nothing. */
export function hasCrowdedRoot({ trail }: Kernel): boolean {
  return trail.size > ENTRIES_PER_VARIABLE * trail.variableCount;
}

/** Returns the variables that lost an entry, in the order in which they had gained it. */
function dropRootFacts(kernel: Kernel, retracted: Support): Set<number> {
  const { trail, explainer } = kernel;
  const { supports } = explainer;
  const { size } = trail;
  const loosened = new Set<number>();
  const newest = hasCrowdedRoot(kernel) ? trail.latest.slice() : undefined;
  const goes = (entry: number) =>
    retracted.meets(supports, SUPPORT_WORDS * entry) ||
    (newest !== undefined && newest[trail.variable[entry]] !== entry);

  let first = 0;
  while (first < size && !goes(first)) first++;
  trail.undo(first);
  for (let entry = first; entry < size; entry++) {
    if (goes(entry)) {
      loosened.add(trail.variable[entry]);
      continue;
    }
    const place = trail.size;
    const scanned = trail.scanned[entry];
    trail.raise(trail.variable[entry], trail.value[entry], LEARNED, 0);
    trail.scanned[place] = scanned;
    supports.copyWithin(SUPPORT_WORDS * place, SUPPORT_WORDS * entry, SUPPORT_WORDS * (entry + 1));
  }
  explainer.settled = trail.size;
  return loosened;
}
