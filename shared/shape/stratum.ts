import { Area } from './boundary/area.js';
import { Body } from './boundary/body.js';
import { SELECTIONS, type Filling } from './boundary/classes.js';
import { PlaneCarrier } from './boundary/plane-carrier.js';
import { totalText } from './digest.js';
import { runAround, type Kind, type Tree } from './element-set.js';
import { runsOf } from './partition.js';
import type { Style } from './style.js';

/**
 * All the planes of one carrier and style, or all the solids of one style. The algebra needs only their boundary, so
 * they are split into maximal elements only when those are asked for. A solid's carrier is space, and is left out.
 */
export interface Stratum<F, C = undefined> {
  readonly carrier: C;
  readonly style: Style;
  readonly filling: F;
}

export type Planes = Stratum<Area, PlaneCarrier>;
export type Solids = Stratum<Body>;

interface Dimension<F, C> {
  compareCarriers(a: C, b: C): number;
  isPlanar(carrier: C): boolean;
  name(carrier: C): string;
  union(fillings: readonly F[]): F;
}

/** The strata of one carrier and layer never overlap: each position is in the one with its weight. */
function kindOf<F extends Filling<F>, C>(dimension: Dimension<F, C>): Kind<Stratum<F, C>> {
  type S = Stratum<F, C>;
  const comparePlace = (a: S, b: S): number =>
    dimension.compareCarriers(a.carrier, b.carrier) || a.style.compareLayer(b.style);
  const compare = (a: S, b: S): number => comparePlace(a, b) || a.style.compareWeight(b.style);
  const refilled = (stratum: S, filling: F): S[] =>
    filling.isEmpty ? [] : [filling === stratum.filling ? stratum : { ...stratum, filling }];

  function subtract(stratum: S, others: readonly S[]): S[] {
    let { filling } = stratum;
    for (const other of others) {
      if (!filling.isEmpty && other.style.compareWeight(stratum.style) >= 0)
        filling = filling.combine(other.filling, SELECTIONS.difference);
    }
    return refilled(stratum, filling);
  }

  return {
    compare,
    equals: (a, b) => compare(a, b) === 0 && a.filling.equals(b.filling),
    isPlanar: ({ carrier }) => dimension.isPlanar(carrier),
    key: ({ carrier, style, filling }) => `${style.key()}${dimension.name(carrier)} ${totalText(filling.hashTotal())}`,
    subtract,
    merge: (strata) =>
      runsOf(strata, comparePlace).flatMap((together) => {
        let heavier: F | undefined;
        const levels = runsOf(together, compare)
          .reverse()
          .flatMap((run, i, all) => {
            const whole = dimension.union(run.map(({ filling }) => filling));
            const own = heavier ? whole.combine(heavier, SELECTIONS.difference) : whole;
            if (i < all.length - 1) heavier = heavier?.combine(whole, SELECTIONS.sum) ?? whole;
            return refilled(run[0], own);
          });
        return levels.reverse();
      }),
    // Unlike a merge, this looks only near what is added.
    add(stratum, touching) {
      const [fresh] = subtract(
        stratum,
        touching.filter((other) => compare(other, stratum) > 0),
      );
      if (!fresh) return [...touching];
      const twin = touching.find((other) => compare(other, stratum) === 0);
      const others = touching.filter((other) => other !== twin).flatMap((other) => subtract(other, [fresh]));
      return [...others, ...(twin ? refilled(twin, twin.filling.combine(fresh.filling, SELECTIONS.sum)) : [fresh])];
    },
    touching: (tree: Tree<S>, stratum) => runAround(tree, stratum, (other) => comparePlace(other, stratum) === 0),
    intersect: (stratum, others) =>
      others.flatMap((other) =>
        refilled(
          { ...stratum, style: stratum.style.lighter(other.style) },
          stratum.filling.combine(other.filling, SELECTIONS.product),
        ),
      ),
  };
}

export const PLANES = kindOf<Area, PlaneCarrier>({
  compareCarriers: (a, b) => a.compare(b),
  isPlanar: (carrier) => carrier.compare(PlaneCarrier.GROUND) === 0,
  name: (carrier) => `planes ${carrier.key()}`,
  union: Area.union,
});

export const SOLIDS = kindOf<Body, undefined>({
  compareCarriers: () => 0,
  isPlanar: () => false,
  name: () => 'solids',
  // One after another, because each sum costs only as much as the smaller operand and what is near it.
  union: Body.union,
});
