import { quote } from '../input/error.js';
import { Ratio } from '../number/ratio.js';

/** An element's layer and weight. Only elements of one layer combine, and only those of one weight merge. */
export class Style {
  static readonly PLAIN = new Style('', Ratio.ONE);

  private constructor(
    readonly layer: string,
    readonly weight: Ratio,
  ) {}

  static of(layer: string, weight = Ratio.ONE): Style {
    return layer === '' && weight.equals(Ratio.ONE) ? Style.PLAIN : new Style(layer, weight);
  }

  get isWeighted(): boolean {
    return this.weight.n !== 1 || this.weight.d !== 1;
  }

  compareLayer({ layer }: Style): number {
    return this.layer === layer ? 0 : this.layer < layer ? -1 : 1;
  }

  compareWeight(other: Style): number {
    return this === other ? 0 : this.weight.compare(other.weight);
  }

  compare(other: Style): number {
    return this.compareLayer(other) || this.compareWeight(other);
  }

  lighter(other: Style): Style {
    return this.compareWeight(other) <= 0 ? this : other;
  }

  /** What the digest hashes before an element. The defaults add nothing, and the length keeps any name apart. */
  key(): string {
    return this === Style.PLAIN ? '' : `style ${this.weight} ${this.layer.length}:${this.layer} `;
  }

  /** To follow an element in a message. */
  toString(): string {
    return (this.layer && ` on layer ${quote(this.layer)}`) + (this.isWeighted ? ` of weight ${this.weight}` : '');
  }
}
