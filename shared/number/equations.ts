import { det, div, gcd, type Int } from './int.js';
import { overCommonDenominator, Ratio } from './ratio.js';

interface Row {
  readonly terms: readonly Int[];
  /** The first unknown with a nonzero term. No other row has one there. */
  readonly pivot: number;
}

function eliminate(terms: readonly Int[], { terms: by, pivot }: Row): readonly Int[] {
  if (terms[pivot] === 0) return terms;
  const reduced = terms.map((term, i) => det(term, by[i], terms[pivot], by[pivot]));
  const common = reduced.reduce(gcd);
  return common > 1 ? reduced.map((term) => div(term, common)) : reduced;
}

/** An immutable system of homogeneous linear equations with integer terms, kept in reduced echelon form. */
export class Equations {
  constructor(
    private readonly unknowns: number,
    private readonly rows: readonly Row[] = [],
  ) {}

  get rank(): number {
    return this.rows.length;
  }

  /** The dimension of the space of solutions. */
  get nullity(): number {
    return this.unknowns - this.rank;
  }

  with(equations: Iterable<readonly Int[]>): Equations {
    let { rows } = this;
    for (const equation of equations) {
      const terms = rows.reduce(eliminate, equation);
      const row = { terms, pivot: terms.findIndex((term) => term !== 0) };
      if (row.pivot < 0) continue;
      rows = [...rows.map(({ terms, pivot }) => ({ terms: eliminate(terms, row), pivot })), row];
    }
    return new Equations(this.unknowns, rows);
  }

  /** A basis of the solutions. */
  solutions(): Int[][] {
    const unknowns = Array.from({ length: this.unknowns }, (_, i) => i);
    return unknowns
      .filter((i) => this.rows.every(({ pivot }) => pivot !== i))
      .map((free) => {
        const values = unknowns.map((i) => (i === free ? Ratio.ONE : Ratio.ZERO));
        for (const { terms, pivot } of this.rows) values[pivot] = Ratio.of(terms[free], terms[pivot]).neg();
        return overCommonDenominator(values)[0];
      });
  }
}
